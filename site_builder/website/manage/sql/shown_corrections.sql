-- One row: a correction whose reason stands on the page of a callsign, by its place in the event's list.
select event, unnest(corrections) as correction from public_contacts where len(corrections) > 0
union
select event, unnest(corrections) from public_results where len(corrections) > 0
union
select event, granted from public_diplomas where granted is not null
order by all
