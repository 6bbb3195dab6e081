-- One row: a callsign or a listener's identifier in given results whose country is not known yet.
select callsign as call, kind from given_rows
except
select call, kind from countries
