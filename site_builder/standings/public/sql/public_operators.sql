-- One row: an operator of an event that has an award for operators.
select event, operator, rank, contacts, hunters, stations
from operators
where is_shown(operator)
