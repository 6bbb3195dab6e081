-- One row: the records of one log in one file that name one station. A log is a file, or an upload.
-- The records of an upload may lie in several files, since each holds only what differs from an earlier one.
select
    row_number() over (order by event, file, upload, station) as part,
    dense_rank() over (order by event, coalesce(upload, file)) as log,
    event, file, upload, station as logged, count(*) as records
from records
group by event, file, upload, station
