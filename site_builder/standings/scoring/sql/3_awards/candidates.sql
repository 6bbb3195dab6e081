-- One row: an award that is open to a hunter, a listener or an activator, with what it asks of them.
with people as (
    select event, callsign, kind, ranking, region from results where not disqualified
    union all
    select a.event, a.station, 'activator', 'operating', a.region
    from activators as a
    anti join corrections as c on c.event = a.event and c.callsign = a.station and c.kind = 'disqualify'
)

select
    p.event, a.award, p.callsign, p.kind, p.ranking, p.region,
    t.points as points_wanted, a.contacts as contacts_wanted, row_number() over () as candidate
from people as p
join thresholds as t on t.event = p.event and t.region is not distinct from p.region
join awards as a on a.event = t.event and a.award = t.award
where case a.holders
    when 'everyone' then p.kind != 'activator'
    when 'activators' then p.kind = 'activator' and allows(a.stations, p.callsign)
    else a.holders = p.ranking
end
