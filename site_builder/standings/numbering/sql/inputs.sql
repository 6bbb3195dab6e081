-- One row: a recorded number, from an event's issued.csv.
create table ledger (event text, award text, number integer, callsign text, issued_on date);

-- One row: the highest number that a renamed award gave under its old id.
create table reserved_numbers (event text, award text, number integer);
