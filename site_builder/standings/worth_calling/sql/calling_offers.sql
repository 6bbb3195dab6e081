-- One row: what a station gives in a state; there is none if it gives nothing. `offer` is text, which a page can
-- look up quickly: lines like "4|x|1 2|40m CW,20m CW", joined by ";". They have the points, unless nobody can know them,
-- an x if the multiplier rises, the channels, and what is used up of them.
with lines as (
    select
        o.state, o.station, o.points, coalesce(o.raises, false) as rises,
        string_agg(o.channel, ' ' order by o.channel) as channels,
        list_sort(list_distinct(flatten(list([
            concat_ws(' ', u.band, coalesce(string_split(u.path, '/')[-2], u.mode_group)) for u in o.taken
        ])))) as taken
    from calling_open as o
    join calling_events as e using (event)
    where coalesce(o.points > 0 or o.raises or e.counts_without_points, true)
    group by o.state, o.station, o.points, rises, o.slots
)

select
    state, station,
    string_agg(
        concat(number_text(cast(points as points)), '|', if(rises, 'x', ''), '|', channels, '|', array_to_string(taken, ',')),
        ';' order by rises desc, points desc, channels
    ) as offer
from lines
group by all
