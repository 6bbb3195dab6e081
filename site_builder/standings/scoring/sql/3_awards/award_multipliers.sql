-- One row: a contact that raises a candidate's multiplier by one among the contacts that count toward one award.
with counted as (
    select {'event': event, 'award': award, 'callsign': callsign, 'kind': kind} as scope, *
    from award_contacts
    where not operates(kind)
)

select scope.award as award, id from multiplier_steps('counted')
