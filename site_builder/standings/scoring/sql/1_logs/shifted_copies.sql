-- One row: a copy, in another log, of a record that a shift with `log` moves. Left behind, it would count again.
with placed as (
    select
        r.event, r.file, r.upload, r.line, r.callsign, cast(r.time as timestamp) as time,
        cast(r.ends as timestamp) as ends, r.band, coalesce(r.mode_path, '') as mode_path,
        p.station, p.shift, p.minutes, c.log is not null as is_named
    from records as r
    join log_stations as p on in_part(p, r)
    left join corrections as c on c.event = p.event and c.correction = p.shift
)

select
    r.event, r.file, r.upload, r.line, r.callsign, r.time,
    min(n.shift) as shift, arg_min(n.minutes, n.shift) as minutes
from placed as r
join placed as n
    on n.event = r.event and n.station = r.station and n.callsign = r.callsign
    and (r.time in (n.time, n.ends) or r.ends = n.time)
    and bands_agree(n.band, r.band) and modes_agree(n.mode_path, r.mode_path)
anti join upload_names as m on m.event = r.event and m.upload = r.upload and m.moved
where n.is_named and not r.is_named
group by all
