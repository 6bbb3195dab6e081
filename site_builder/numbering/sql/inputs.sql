-- One row: a recorded number, from an event's issued.csv.
create table ledger (event text, award text, number integer, callsign text, issued_on date);
