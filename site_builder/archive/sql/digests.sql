-- One row: an event that has diplomas, with a digest of all that is published of them.
-- Whether a withdrawn holder has a page depends on the other events.
select event, sha256(string_agg(cast(d as text), '' order by award, number)) as digest
from (select *, callsign in (from public_callsigns) as has_page from public_diplomas) as d
group by event
