-- One row: a log with contacts whose copies name different references. Only the first by the alphabet counts.
select file, list(line order by line) as lines, min(references_named) as named
from (
    select min({'file': file, 'line': line}).file as file, min({'file': file, 'line': line}).line as line,
        list_sort(list(distinct reference)) as references_named
    from copies
    where reference is not null and in_period and file is not null
    group by contact
    having count(distinct reference) > 1
)
group by file
order by file
