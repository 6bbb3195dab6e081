-- One row: a running event, with the periods, channels and stations that its offers speak of.
select event, p.periods, coalesce(c.channels, []) as channels, coalesce(a.stations, []) as stations
from (select event, list([starts, ends] order by period) as periods from calling_periods group by event) as p
left join (
    select event, list({'bands': bands, 'modes': modes} order by channel) as channels from calling_channels group by event
) as c using (event)
left join (select event, list(station order by station) as stations from activators group by event) as a using (event)
