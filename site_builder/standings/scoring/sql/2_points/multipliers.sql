-- One row: a counted contact that raises its hunter's or listener's multiplier by one.
with counted as (
    select (event, callsign, kind) as scope, *
    from contacts
    where status = 'counted'
)

select id from multiplier_steps('counted')
