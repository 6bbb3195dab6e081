-- One row: a record that shares a minute with another of the same hunter, and the contact that it is a copy of.
with crowded as (
    select *
    from corrected_records as r
    where minute_key(r, r.time) in (from crowded_minutes) or minute_key(r, r.ends) in (from crowded_minutes)
)

select * from same_contacts('crowded')
