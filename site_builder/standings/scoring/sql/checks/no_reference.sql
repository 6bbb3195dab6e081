-- One row: a log with contacts to which neither a copy nor the rules give a reference.
select file, if(claimed, callsign, station) as owner, claimed as is_claim, list(line order by line) as lines
from all_contacts
anti join (from known_stations where not needs_reference) using (event, station)
where event = $event and kind = 'hunter' and reference is null and in_period and refusal is null and file is not null
group by all
order by file, owner
