-- One row: a mode that a contact may count in, with its path, such as DIGI/MFSK/FT4/.
select mode, max(path) as path
from (
    select mode, mode_path as path from records
    union all select mode, mode_path from heard
    union all select mode, mode_path from claims
    union all select mode, new_mode_path from corrections where kind = 'add'
    union all select mode, path_of_mode from vague_modes
)
where mode is not null
group by mode
