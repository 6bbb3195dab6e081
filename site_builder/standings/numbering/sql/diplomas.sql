-- One row: a numbered diploma, `issued` or `withdrawn`. It is `recorded` if the ledger had it before this build.
-- `kind` is hunter, swl, activator, operator or guest; points, contacts and rank are the holder's current ones.
-- In an award that is limited to some modes or bands, they go by those contacts alone.
with recorded as (
    select event, award, callsign, min(number) as number, arg_min(issued_on, number) as issued_on
    from ledger
    semi join awards using (event, award)
    group by all
),

last_numbers as (
    select event, award, max(number) as number
    from (select event, award, number from ledger union all select event, award, number from reserved_numbers)
    group by all
),

numbered as (
    select event, award, callsign, number, issued_on, true as recorded from recorded

    union all

    select
        w.event, w.award, w.callsign,
        greatest(l.number, a.first_number - 1) + row_number() over (
            partition by w.event, w.award order by w.place, w.completed_at, w.callsign
        ),
        e.today,
        false
    from earned as w
    join events as e using (event)
    join awards as a using (event, award)
    left join last_numbers as l using (event, award)
    anti join ledger using (event, award, callsign)
    where e.numbering and e.now >= e.starts and not w.replaced
        -- No time zone is further ahead, so a later contact has a wrong date.
        and w.completed_at <= e.now + interval 14 hours
),

standings as (
    select event, callsign, kind, points, contacts, rank, region from results
    union all
    select event, station, 'activator', 0, contacts, rank, region from activators
    union all
    select event, operator, 'operator', 0, contacts, rank, region from operators
)

select
    n.event, n.award, n.number, n.callsign,
    coalesce(s.kind, w.kind, 'hunter') as kind,
    case when w.callsign is null then 'withdrawn' else 'issued' end as status,
    coalesce(if(a.modes is null and a.bands is null, s.points, own.points), 0) as points,
    coalesce(if(a.modes is null and a.bands is null, s.contacts, own.contacts), 0) as contacts,
    if(a.modes is null and a.bands is null, s.rank, own.rank) as rank,
    w.place, s.region, n.issued_on, n.recorded, w.completed_at, w.granted
from numbered as n
join awards as a using (event, award)
left join earned as w using (event, award, callsign)
left join standings as s
    on s.event = n.event and s.callsign = n.callsign
    and (s.kind = 'activator') = (a.holders = 'activators') and (s.kind = 'operator') = (a.holders = 'operators')
    and s.kind = coalesce(w.kind, s.kind)
left join award_results as own
    on own.event = n.event and own.award = n.award and own.callsign = n.callsign and own.kind = s.kind
qualify row_number() over (partition by n.event, n.award, n.number order by s.kind) = 1
