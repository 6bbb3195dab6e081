-- One row: what a station gives in a state; there is none if it gives nothing. `offer` is text, which a page can
-- look up quickly: lines like "4|1 2|40m CW,20m CW" (points, channels, what is used up of them), joined by ";".
with states as (
    select distinct on (state) state, event, period, region, station, used, given from calling_states
),

pairs as (
    select * from states where station is not null
    union all
    select s.* replace (a.station as station) from states as s join activators as a using (event) where s.station is null
),

priced as (
    select
        s.state, s.station, p.channel, p.slots, c.bands, c.modes, e.has_points,
        list_transform(s.used, lambda u: u.slot) as used_slots,
        list_filter(s.used, lambda u:
            list_contains(p.slots, u.slot) and coalesce(list_contains(c.bands, u.band), true)
            and coalesce(list_contains(c.modes, u.mode), true) and coalesce(u.mode_group = c.mode_group, true)
        ) as taken,
        least(
            p.value + coalesce(list_sum([b.value for b in p.bonuses if not list_contains(used_slots, b.slot)]), 0),
            p.cap - s.given
        ) as points
    from pairs as s
    join calling_prices as p
        on p.event = s.event and p.period = s.period and p.station = s.station and p.region is not distinct from s.region
    join calling_channels as c on c.event = p.event and c.channel = p.channel
    join calling_events as e on e.event = s.event
    where p.value is not null
),

-- Not those channels on which every band is used up in every mode.
still_open as (
    select state, station, channel, slots, taken, points
    from priced
    where (points > 0 or not has_points) and case
        -- The usual case, and far quicker to see.
        when list_sum([if(u.band is null, len(bands), 1) * if(u.mode is null, len(modes), 1) for u in taken])
            < len(bands) * len(modes) or len(taken) = 0 then true
        else list_bool_or([
            not list_bool_or([u.mode is null for u in taken if coalesce(u.band = one, true)] || [false])
            and not list_has_all([u.mode for u in taken if coalesce(u.band = one, true)], modes)
            for one in bands
        ])
    end
),

lines as (
    select
        state, station, points,
        string_agg(channel, ' ' order by channel) as channels,
        list_sort(list_distinct(flatten(list([concat_ws(' ', u.band, coalesce(u.mode, u.mode_group)) for u in taken]))))
            as taken
    from still_open
    group by state, station, points, slots
)

select
    state, station,
    string_agg(
        number_text(cast(points as points)) || '|' || channels || '|' || array_to_string(taken, ','), ';'
        order by points desc, channels
    ) as offer
from lines
group by all
