-- One row: a log with contacts in the period that have not happened yet. An hour is allowed for a clock that is fast.
select r.event, r.file, min(r.line) as line, count(*) as contacts, min(r.time) as first_time, e.now < e.starts as early
from attributed_records as r
join events as e using (event)
where r.listed and r.in_period and (e.now < e.starts or r.time > e.now + interval 1 hour)
group by all
-- Up to three hours ahead, the log already gets the warning about local time.
having early or max(r.time) > any_value(e.now) + interval 3 hours or bool_or(r.shift is not null)
