-- One row: the days and the modes of an event's counted contacts.
select
    coalesce(list(distinct day), []) as days,
    coalesce(list(distinct mode) filter (shown_text(mode) is not null), []) as modes
from (select distinct day, mode from contacts_with_status where event = $event and status = 'counted')
