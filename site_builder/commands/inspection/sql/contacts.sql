-- One row: a contact of the callsign, with the factors, the cap and the limit that apply to it.
select
    c.*, earlier.time as earlier_time, t.full_limit, m.id is not null as multiplies,
    own.log_starts, own.log_ends,
    (
        select list(r.position order by r.position) from rule_rows as r
        where r.event = c.event and r.section = 'factors'
            and fits(r, j)
    ) as factors,
    (
        select min(points) from caps
        where caps.event = c.event and caps.station = c.station and caps.region is not distinct from j.region
    ) as cap,
    j.way, earlier.mode as earlier_mode, j.signs_as, j.value, earlier.value as earlier_value,
    value_of(e.multiplier, c) as multiplied_by
from contacts as c
join events as e on e.event = c.event
join contacts_with_status as j on j.id = c.id
left join contacts_with_status as earlier on earlier.id = j.earlier
left join turns as t on t.id = c.id
left join multipliers as m on m.id = c.id
left join (select distinct event, station, log_starts, log_ends from claimed_contacts) as own
    on own.event = c.event and own.station = c.station
where c.event = $event and c.callsign = $call and c.kind = $kind
order by c.id
