-- One row: an event that has diplomas, with a digest of all that is published of them.
-- Whether a withdrawn holder has a page depends on the other events.
-- No two rows are alike, so they cannot cancel out.
select event, cast(bit_xor(md5_number(cast(d as text))) as text) as digest
from (
    select *, callsign in (from public_callsigns) as has_page from public_diplomas
    union all by name
    from public_hidden_numbers
) as d
group by event
