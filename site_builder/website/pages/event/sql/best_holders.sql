-- One row: a holder of an award for top places, or one of the best holders of another award.
with ordered as (
    select *, row_number() over (
        partition by event, award order by place, points desc, if(points = 0, -contacts, 0), turn, number, callsign
    ) as standing
    from public_diplomas
    where status = 'issued'
)

select event, award, place, callsign, number_text(points) as points, contacts
from ordered
where standing <= if(place is null, $holders, $placed)
order by event, award, standing
