-- One row: the records of one log that name one station. A log is a file, or one upload in a file that `add` wrote.
select
    row_number() over (order by event, file, upload, station) as part,
    dense_rank() over (order by event, file, upload) as log,
    event, file, upload, station as logged, count(*) as records
from records
group by event, file, upload, station
