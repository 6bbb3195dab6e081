-- One row: a log most of whose contacts are also in a log of another station, at the same minutes.
with shared as (
    select
        a.event, a.log, a.file, a.station, b.log as other_log, b.file as other_file, b.station as other_station,
        count(distinct a.contact) as shared, min(a.line) as line
    from copies as a
    join copies as b on b.event = a.event and b.callsign = a.callsign and b.time = a.time
    where a.station < b.station and a.log != b.log and a.in_period
        and bands_agree(a.band, b.band) and modes_agree(a.mode_path, b.mode_path)
    group by all
    having shared >= 3
),

sizes as (
    select r.log, r.station, count(distinct (r.callsign, r.time)) as contacts
    from attributed_records as r
    semi join (select unnest([log, other_log]) as log from shared) using (log)
    where r.in_period
    group by all
)

select s.event, s.file, s.line, s.station, s.other_file, s.other_station, s.shared
from shared as s
join sizes as a on a.log = s.log and a.station = s.station
join sizes as b on b.log = s.other_log and b.station = s.other_station
where 2 * s.shared > least(a.contacts, b.contacts)
qualify row_number() over (partition by s.event, s.station, s.other_station order by s.shared desc, s.log, s.other_log) = 1
