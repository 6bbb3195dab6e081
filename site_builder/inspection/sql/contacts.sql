-- One row: a contact of the callsign, with the factors and the cap that apply to it.
select
    c.*, earlier.time as earlier_time,
    (
        select list(r.position order by r.position) from rule_rows as r
        where r.event = c.event and r.section = 'factors'
            and fits(r, c.station, c.band, c.mode, c.mode_group, j.way, j.region, c.time)
    ) as factors,
    (
        select min(points) from caps
        where caps.event = c.event and caps.station = c.station and caps.region is not distinct from j.region
    ) as cap
from contacts as c
join contacts_with_status as j on j.id = c.id
left join contacts_with_status as earlier on earlier.id = c.repeat_of
where c.event = $event and c.callsign = $call and c.kind = $kind
order by c.id
