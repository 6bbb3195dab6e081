-- One row: a callsign or a listener's identifier in given results whose country is still needed from one country file.
select g.callsign as call, g.kind, e.country_set
from given_rows as g
join events as e using (event)
where e.country_set = $country_set
except
select call, kind, country_set from countries
