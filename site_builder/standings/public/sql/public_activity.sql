-- One row: how many contacts the activators made on one day, in one UTC hour, on one band and in one mode.
-- It names nobody, so hidden hunters' contacts count too. `hour` is null where the event hides times.
select
    c.event, t.day, case when shows_times(c.event) then hour(c.time) end as hour,
    shown_text(c.band) as band, shown_text(c.mode) as mode, count(*) as contacts
from activator_contacts as c
join time_slices as t on covers(t, c.event, c.time)
group by all
