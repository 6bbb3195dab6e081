-- One row: a log that loses more than half of its contacts in the period to one rule.
with by_status as (
    select
        event, file, status, count(*) as lost, min(line) as line,
        sum(count(*)) over (partition by event, file) as total
    from contacts
    where file is not null and status != 'outside_period'
        -- Of a hunter's own log, only the contacts that no other log has are here.
        and file not in (select file from logs where kind = 'hunter')
    group by event, file, status
)

select file, line, status, lost, total
from by_status
where 2 * lost > total and status not in ('counted', 'repeat', 'too_soon', 'over_limit', 'struck', 'disqualified', 'late')
