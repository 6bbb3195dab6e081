-- One row: an award that a callsign holds, and that an option of another award's need asks for.
-- A granted award counts, and so does one that a higher award replaces.
select n.event, n.award, n.need, n.option, w.callsign, n.other, w.completed_at
from earned as w
join need_awards as n on n.event = w.event and n.other = w.award
