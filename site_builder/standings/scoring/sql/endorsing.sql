-- Each band, year or other value of a holder is tried as an award of its own, named like `main band 40m`. These
-- tables stand in front of those of the same names while the steps from award_contacts to progress run again.
create schema endorsing;

create table endorsing.award_contacts as
with keyed_contacts as (
    select
        c.*,
        unnest(list_distinct([
            -- CW is a mode and a group, but one endorsement.
            {'value': if(key = 'mode_group' and c.mode = 'CW', 'mode', key), 'endorsement': value_of(key, c)}
            for key in a.endorsements if not (key = 'mode' and is_vague(c.mode))
        ]), recursive := true)
    from main.award_contacts as c
    join awards as a using (event, award)
    semi join earned using (event, award, callsign, kind)
    where a.endorsements is not null
)

select
    * replace (
        concat_ws(' ', award, value, endorsement) as award,
        dense_rank() over (order by candidate, value, endorsement) as candidate
    ),
    award as whole_award
from keyed_contacts
where endorsement is not null;

create table endorsing.candidates as
select distinct
    event, award, whole_award, endorsement, callsign, kind, null as ranking, region, points_wanted, contacts_wanted,
    candidate, value
from endorsing.award_contacts;

create macro for_each_endorsement(source) as table
select r.* replace (c.award as award)
from query_table(source) as r
join (select distinct event, award, whole_award from endorsing.candidates) as c
    on c.event = r.event and c.whole_award = r.award;

create table endorsing.need_options as from for_each_endorsement('main.need_options');
create table endorsing.need_targets as from for_each_endorsement('main.need_targets');
create table endorsing.need_stations as from for_each_endorsement('main.need_stations');
