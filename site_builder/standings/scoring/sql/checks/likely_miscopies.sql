-- One row: a callsign logged once that differs in one character from one logged at least three times.
with logged as not materialized (
    select event, callsign, file, line, station
    from contacts
    where kind = 'hunter' and status not in ('struck', 'not_in_log') and not claimed
),

calls as (
    select event, callsign, count(*) as times from logged group by all
),

-- Two calls one edit apart are equal once a character is left out of one or both; this spares comparing all pairs.
shortened as not materialized (
    select event, callsign, times, hash(left(callsign, place - 1) || substring(callsign, place + 1)) as stem
    from (select *, unnest(range(1, length(callsign) + 2)) as place from calls)
),

pairs as (
    select distinct rare.event, rare.callsign, frequent.callsign as likely, frequent.times
    from shortened as rare
    join shortened as frequent using (event, stem)
    where rare.times = 1 and frequent.times >= 3 and damerau_levenshtein(rare.callsign, frequent.callsign) = 1
)

select p.event, c.file, c.line, c.station, p.callsign, p.likely, p.times
from pairs as p
join logged as c using (event, callsign)
anti join stations as s on s.event = p.event and s.station = p.callsign
where c.file is not null
qualify row_number() over (partition by p.event, p.callsign order by p.times desc, p.likely) = 1
order by p.event, c.file, c.line, p.callsign
