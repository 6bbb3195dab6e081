-- Of a table of counted contacts, with a `scope` for each total: those that raise the multiplier of their scope by one.
create macro multiplier_steps(source) as table
with firsts as (
    select c.scope, m.path, min(c.id) as id, value_of(e.multiplier, c) as item
    from query_table(source) as c
    join events as e on e.event = c.event and e.multiplier is not null
    left join mode_paths as m on m.mode = c.mode and e.multiplier = 'mode'
    where allows(e.multiplier_stations, c.station) and item is not null
    group by all
),

settled as (
    select
        scope, id,
        coalesce(settled_mode(path, list(path order by id) filter (path is not null) over (partition by scope)), item)
            as item
    from firsts
)

select scope, min(id) as id from settled group by scope, item;
