-- One row: a callsign that has a page.
select callsign from public_results
union
select station from public_activators where has_page
