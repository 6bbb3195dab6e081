-- One row: a listener who is also there as `other`, with other hyphens or with the district left out or added.
with listeners as (
    select
        event, listener, max(time) as last_heard, max(file) as file,
        replace(listener, '-', '') as whole, replace(regexp_replace(listener, '-[A-Z]{2}$', ''), '-', '') as number
    from heard
    group by event, listener
)

select a.event, a.file, a.listener, min(b.listener) as other
from listeners as a
join listeners as b on a.event = b.event and (a.whole in (b.whole, b.number) or a.number = b.whole)
-- A sender hears only of the log that is sent, which is likely the one that goes on for longer.
where (a.last_heard, a.listener) > (b.last_heard, b.listener)
group by all
