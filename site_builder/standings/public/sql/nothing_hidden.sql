-- What the rules of hiding.sql come to in a site that hides no callsign. They would still cost a join at each use.

create or replace macro is_shown(call) as true;
create or replace macro shown_text(value) as value;
