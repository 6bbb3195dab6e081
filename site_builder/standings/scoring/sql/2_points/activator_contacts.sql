-- One row: a contact that an activator made in the period, whether or not it gave the hunter points.
select event, station, callsign, time, band, mode, mode_group, operator, reference
from logged_contacts
semi join stations using (event, station)
where in_period and not struck and callsign != station
