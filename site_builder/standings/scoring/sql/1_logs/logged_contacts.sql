-- One row: a contact of a listed station in or near the period, unless its log says that it was none.
select * exclude (void, other_band, contact) from merged_contacts where struck or not void
