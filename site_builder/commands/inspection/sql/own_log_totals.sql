-- At most one row: how many contacts the hunter's own log has, and how many of them the stations have logged too.
select count(*) as lines, count(*) filter (held) as held
from claim_lines
where event = $event and callsign = $call
having count(*) > 0
