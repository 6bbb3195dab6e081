-- One row: an award that has any holder.
select event, award, count(*) as diplomas
from public_diplomas
where status = 'issued'
group by all
