-- One row: a hunter or a listener in one event, with the place that they count from.
-- `person` numbers them in order, since a number is far quicker to sort and to group by than three texts.
with signed_calls as (
    select
        event, callsign, kind, signed,
        bool_or(in_period and coalesce(refusal not in ('struck', 'not_in_log'), true)) as in_period
    from all_contacts
    group by all
),

effective_calls as (
    select
        s.event, s.callsign, s.kind,
        case
            when bool_and(away.region is not null and away.region is distinct from home.region) filter (s.in_period)
                and count(distinct away.region) filter (s.in_period) = 1
            then min(s.signed) filter (s.in_period)
            else s.callsign
        end as counts_as
    from signed_calls as s
    join events as e on e.event = s.event
    left join call_regions as home on home.call = s.callsign and home.kind = s.kind and home.region_set = e.region_set
    left join call_regions as away on away.call = s.signed and away.kind = s.kind and away.region_set = e.region_set
    group by s.event, s.callsign, s.kind
),

decisions as (
    select
        event, callsign,
        arg_min(new_region, correction) filter (kind = 'region') as region,
        min(correction) filter (kind = 'region') as relocation,
        min(correction) filter (kind = 'disqualify') as disqualification
    from corrections
    group by all
)

select
    t.event, t.callsign, t.kind, row_number() over (order by t.event, t.callsign, t.kind) as person,
    case
        when t.kind = 'swl' then 'listeners'
        when e.activators_apart and s.station is not null then 'activators'
        else 'hunters'
    end as ranking,
    coalesce(d.region, p.region) as region,
    p.country, p.dxcc, p.continent,
    d.disqualification is not null as disqualified,
    list_filter([d.relocation, d.disqualification], lambda number: number is not null) as corrections, m.classes
from effective_calls as t
join events as e using (event)
left join call_regions as p on p.call = t.counts_as and p.kind = t.kind and p.region_set = e.region_set
left join stations as s on s.event = t.event and s.station = t.callsign
left join decisions as d on d.event = t.event and d.callsign = t.callsign
left join class_members as m on m.event = t.event and m.callsign = t.callsign
