-- One row: a numbered diploma, `issued` or `withdrawn`. `position` is that of its award in event.toml.
-- `endorsements` is a text like '40m, 2m, CW', with the longest wave first. `granted` is the number of a correction.
-- `endorsed` has the same with a line for each, after its kind: 'band 40m', 'step 200'.
-- A `given_number` is any text, and `turn` is its position in the register. Both are null in a scored event.
with endorsed as (
    select
        event, award, callsign, kind,
        string_agg(endorsement, ', ' order by endorsement_order(endorsement)) as endorsements,
        string_agg(value || ' ' || endorsement, chr(10) order by endorsement_order(endorsement), value) as endorsed
    from endorsements
    anti join hidden on value = 'reference' and contains(upper(endorsement), hidden.callsign)
    where endorsement not in (select text from hidden_texts) and is_shown(endorsement)
    group by all
)

select
    d.event, d.award, a.position, d.number, d.callsign, d.kind, d.status, d.points, d.contacts, d.rank, d.place,
    d.issued_on, is_draft(d.recorded) as draft, e.endorsements, d.granted, d.given_number, d.turn, e.endorsed
from diplomas as d
join awards as a using (event, award)
left join endorsed as e using (event, award, callsign, kind)
where is_shown(d.callsign)
