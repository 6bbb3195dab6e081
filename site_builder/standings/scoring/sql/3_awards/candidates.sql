-- One row: an award that is open to a hunter, a listener, an activator or an operator, with what it asks of them.
with operating as (
    select event, station as callsign, 'activator' as kind, region from activators
    union all
    select event, operator, 'operator', region from operators
),

people as (
    select event, callsign, kind, ranking, region from results where not disqualified
    union all
    select a.event, a.callsign, a.kind, 'operating', a.region
    from operating as a
    anti join corrections as c on c.event = a.event and c.callsign = a.callsign and c.kind = 'disqualify'
)

select
    p.event, a.award, p.callsign, p.kind, p.ranking, p.region,
    t.points as points_wanted, a.contacts as contacts_wanted, row_number() over () as candidate
from people as p
join thresholds as t on t.event = p.event and t.region is not distinct from p.region
join awards as a on a.event = t.event and a.award = t.award
left join class_members as m on m.event = p.event and m.callsign = p.callsign
where allows_classes(a, m.classes) and case a.holders
    when 'everyone' then not operates(p.kind)
    when 'activators' then p.kind = 'activator' and allows(a.stations, p.callsign)
    when 'operators' then p.kind = 'operator'
    else a.holders = p.ranking
end
