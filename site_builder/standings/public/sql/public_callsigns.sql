-- One row: a callsign that has a page.
select callsign from public_results
union
select station from public_activators where has_page
union
select operator from public_operators
union
select callsign from diplomas where granted is not null and is_shown(callsign)
