-- One row: a callsign that the site would show if it were not hidden.
select callsign from results
union
select station from stations
union
select operator from operators
union
select callsign from diplomas
union
select unnest(string_split(upper(text), '/')) from hidden_texts
