-- One row: an event that has any result.
select
    event,
    count(*) filter (kind = 'hunter') as hunters,
    count(*) filter (kind = 'swl') as listeners,
    count(distinct dxcc) filter (kind = 'hunter') as countries
from public_results
where ranking is not null
group by event
