-- One row: an event whose results the organiser gives.
create table given_events (event text);

-- One row: a row of results.csv. `position` puts the diplomas in the order of their numbers.
create table given_rows (
    event text, callsign text, kind text, award text, number text, points points, place integer, issued_on date,
    line integer, position integer
);

-- A given number is any text. `turn` is its position in the register of its award.
alter table diplomas add column given_number text;
alter table diplomas add column turn integer;
