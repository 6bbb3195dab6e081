-- One row: a log with no contact in the period.
select event, file
from logs
group by all
having sum(in_period) = 0
