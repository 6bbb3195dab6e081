-- One row: what a station gives in a state; there is none if it gives nothing. `offer` is text, which a page can
-- look up quickly: lines like "4|x|1 2|40m CW,20m CW", joined by ";". They have the points, unless nobody can know them,
-- an x if the multiplier rises, the channels, and what is used up of them. A line with + in place of the x is about
-- contacts that take the place of poorer ones: it has what they add, and the slots in which they do.
with lines as (
    select
        o.state, o.station, o.points, if(o.raises, 'x', '') as mark,
        string_agg(o.channel, ' ' order by o.channel) as channels,
        list_sort(list_distinct(flatten(list([slot_name(u) for u in o.taken])))) as taken
    from calling_open as o
    join calling_events as e using (event)
    where o.is_open and coalesce(o.points > 0 or o.raises or e.counts_without_points, true)
    group by o.state, o.station, o.points, mark, o.slots

    union all

    select
        state, station,
        if(e.swaps_plainly and list_min([b.to_beat for b in o.beaten]) >= 0, o.points - u.to_beat, null) as gain,
        '+', array_to_string(list_sort(list(distinct channel)), ' '), list_sort(list(distinct slot_name(u)))
    from (select *, unnest(beaten) as u from calling_open) as o
    join calling_events as e using (event)
    group by state, station, gain, value, slots
)

select
    state, station,
    string_agg(
        concat(number_text(cast(points as points)), '|', mark, '|', channels, '|', array_to_string(taken, ',')),
        ';' order by mark = 'x' desc, points desc, channels, mark, taken
    ) as offer
from lines
group by all
