-- One row: what a station gives those hunters who have used up nothing of its own.
select s.event, o.state, o.station, o.offer
from calling_offers as o
join (select distinct event, state from calling_states where station is null) as s using (state)
