-- The one row: an event's counts, as the organiser is told them.
select
    (select count(*) from logged_contacts where event = $event) as contacts,
    (select count(*) from results where event = $event and kind = 'hunter' and ranking is not null) as hunters,
    (select count(*) from results where event = $event and kind = 'swl' and ranking is not null) as listeners,
    (select count(*) from diplomas where event = $event and status = 'issued') as diplomas,
    (select count(*) from diplomas where event = $event and not recorded) as new_numbers
