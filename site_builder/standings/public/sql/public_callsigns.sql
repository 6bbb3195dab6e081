-- One row: a callsign that has a page. A draft event gives nobody one.
select callsign from public_results where is_listed(event)
union
select station from public_activators where has_page
union
select operator from public_operators where is_listed(event)
union
select callsign from diplomas where granted is not null and is_shown(callsign) and is_listed(event)
