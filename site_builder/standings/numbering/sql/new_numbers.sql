-- One row: a number that this build gives, in the order in which the ledger gets them.
select event, award, number, callsign, issued_on
from diplomas
join awards using (event, award)
where not recorded
order by event, position, number
