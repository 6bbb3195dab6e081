-- What the site's files say about publishing.

create table hidden (callsign text);
create table hidden_times (event text);
create table draft_events (event text);
create table this_build (preview boolean);
