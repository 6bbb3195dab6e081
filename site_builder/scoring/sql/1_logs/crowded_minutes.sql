-- One row: the hash of a hunter and a minute in which more than one record starts or ends.
-- Only such records can be copies, so all others are spared the work of merging.
with minutes as (
    select minute_key(r, r.time) as key from corrected_records as r
    union all
    select minute_key(r, r.ends) from corrected_records as r where r.ends is not null
)

select key from minutes group by key having count(*) > 1
