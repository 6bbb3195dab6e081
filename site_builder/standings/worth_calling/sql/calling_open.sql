-- One row: a channel on which a station still counts in a state, except for what is `taken` of it.
-- `points` are those of the next contact, and null if they cannot be foreseen. `raises` is about the multiplier, and
-- null likewise. `free` is the number of slots of `repeat` that are left in one day, and `to_cap` that of points.
-- `beaten` are the taken slots that a better contact may get. A channel that has only those is not `is_open`.
with states as (
    select distinct on (state) state, event, period, region, classes, station, used, given from calling_states
),

pairs as (
    select * from states where station is not null
    union all
    select s.* replace (a.station as station) from states as s join activators as a using (event) where s.station is null
),

priced as (
    select
        s.state, p.*, c.bands, c.paths, c.mode_group, greatest(p.cap - s.given, p.cap * 0) as to_cap,
        -- A channel has a gain on all its bands and modes, or on none.
        [u.slot for u in s.used if takes(u, c.band, c.path, c.mode_group)] as gained,
        [
            struct_insert(u, modes := len([one for one in c.paths if coalesce(starts_with(one, u.path), true)]))
            for u in s.used
            if list_contains(p.slots, u.slot) and coalesce(list_contains(c.bands, u.band), true)
                and coalesce(u.mode_group = c.mode_group, true)
        ] as touching
    from pairs as s
    join calling_prices as p
        on p.event = s.event and p.period = s.period and p.station = s.station and p.region is not distinct from s.region
        and p.classes is not distinct from s.classes
    join calling_channels as c on c.event = p.event and c.channel = p.channel
),

left_over as (
    select
        * replace ([b for b in bonuses if not list_contains(gained, b.slot)] as bonuses),
        [u for u in touching if u.modes > 0] as taken
    from priced
)

select
    state, event, period, region, station, channel, slots, taken, value, bonuses, to_cap, room, repeat_keys,
    if(foreseen, least(value + coalesce(list_sum([b.value for b in bonuses]), 0), to_cap), null) as points,
    case when raising is null then false when raising != '?' then not list_contains(gained, raising) end as raises,
    if(list_contains(repeat_keys, 'band'), len(bands), 1) * if(list_contains(repeat_keys, 'mode'), len(paths), 1)
        - coalesce(list_sum([if(u.path is null, 1, u.modes) for u in taken if u.slot = slots[1]]), 0) as free,
    case
        -- The usual case, and far quicker to see.
        when len(taken) = 0 or list_sum([if(u.band is null, len(bands), 1) * u.modes for u in taken]) < len(bands) * len(paths)
            then true
        when list_bool_or([u.band is null and u.path is null for u in taken]) then false
        else list_bool_or([
            list_bool_or([
                not list_bool_or([takes(u, one_band, one_path, mode_group) for u in taken]) for one_path in paths
            ])
            for one_band in bands
        ])
    end as is_open,
    [u for u in taken if u.to_beat < value or (u.to_beat is not null and not foreseen)] as beaten
from left_over
where is_open or len(beaten) > 0
