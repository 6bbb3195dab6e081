-- One row: a station that gives a candidate one letter of its suffix for a `word`.
-- The query gives each station that was worked, with all its letters, and scoring/letters.py then chooses.
select c.event, c.award, o.need, o.option, c.callsign, c.kind, o.word, c.station, s.letter, min(c.time) as time
from award_contacts as c
join need_stations as s using (event, award, station)
join need_options as o using (event, award, need, option)
where o.word is not null and s.letter is not null
group by all
