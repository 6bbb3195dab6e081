-- One row: a station of an event, with the time of its last contact if it has one.
select event, station, last_time from activators
