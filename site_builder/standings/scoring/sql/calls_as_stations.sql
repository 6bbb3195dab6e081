-- One row: a home call that a log of the event gives as a station.
select station from records where event = $event
union select station from claims where event = $event
union select first from heard where event = $event
