-- One row: a station of a running event, with the band and the mode of its latest contact. For each period, `points`
-- has the least and the most that it gives in any region and class, without bonuses; both are null if it gives none,
-- or if only its log can tell.
with latest as (
    select event, station, arg_max({'band': band, 'mode': mode}, (time, band, mode)) as contact
    from activator_contacts
    semi join calling_events using (event)
    group by all
),

ranges as (
    select
        a.event, a.station, t.period,
        if(
            bool_and(p.foreseen),
            [number_text(min(least(p.value, p.cap))), number_text(max(least(p.value, p.cap)))],
            [null, null]
        ) as points
    from activators as a
    join calling_periods as t using (event)
    left join (from calling_prices where region is not null and (value > 0 or not foreseen) and coalesce(cap > 0, true)) as p
        using (event, period, station)
    group by a.event, a.station, t.period
)

select event, station, shown_text(l.contact.band) as band, shown_text(l.contact.mode) as mode, r.points
from (select event, station, list(points order by period) as points from ranges group by all) as r
left join latest as l using (event, station)
