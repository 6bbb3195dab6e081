-- One row: the hash of a hunter and a minute in which more than one record starts or ends.
-- Only such records can be copies, so all others are spared the work of merging.
with minutes as (
    select unnest([minute_key(r, r.time), if(r.ends is null, null, minute_key(r, r.ends))]) as key
    from corrected_records as r
)

select key from minutes where key is not null group by key having count(*) > 1
