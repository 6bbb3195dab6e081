-- At most one row: the logged contact that comes nearest to confirming a listener's line.
select m.time, m.minutes_apart
from heard_candidates as m join heard_lines as h using (id)
where h.event = $event and h.listener = $call and h.file = $file and h.line = $line
order by abs(m.minutes_apart), m.time
limit 1
