-- One row: an event that has diplomas, with a digest of all that is published of them.
select event, sha256(string_agg(cast(d as text), '' order by award, number)) as digest
from public_diplomas as d
group by event
