-- Gives `progress` the numbers of contacts for the hunters of running events.
create view progress as
select p.* replace (
    if(e.event is null, p.fewest_contacts, t.fewest_contacts) as fewest_contacts,
    if(e.event is null, p.most_contacts, t.most_contacts) as most_contacts
)
from scored_progress as p
left join calling_events as e on e.event = p.event and p.kind = 'hunter'
left join contacts_to_go as t on t.event = e.event and t.award = p.award and t.callsign = p.callsign
