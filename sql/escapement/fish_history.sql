-- Fish with each capture history, a digit for each pooled event or two-day trip. A fish known only
-- by its punches takes over the history that they show, so one that lost its tag is not counted
-- twice.
-- Grain: site, year, species, study, history.
-- Stored: season
with sighting as (
    select
        fish_sighting.* replace (
            case
                when fish_sighting.design = 'two_day_trips'
                    then pool_number(event, study.pool_events)
                else occasion
            end as occasion,
            case
                when fish_sighting.design = 'two_day_trips'
                    then list_transform(
                        punched_at, lambda day: pool_number((day + 1) // 2, study.pool_events)
                    )
                else punched_at
            end as punched_at
        )
    from fish_sighting
    inner join study using (site, year, species, study)
    where remark is distinct from 'unplaced'
),

fish as (
    select
        site,
        year,
        species,
        study,
        fish,
        max(n_fish) as n_fish,
        arg_min(punched_at, sighting) as punched_at,
        list(occasion) as caught_at,
        if(arg_max(released_marked, sighting), null, max(occasion)) as lost_at
    from sighting
    group by site, year, species, study, fish
),

change as (
    select
        site,
        year,
        species,
        study,
        unnest([
            struct_pack(caught_at := punched_at || caught_at, lost_at, n_fish),
            struct_pack(caught_at := punched_at, lost_at := null, n_fish := -n_fish)
        ]) as step
    from fish
),

width as (
    select
        site,
        year,
        species,
        study,
        max(pool) as events
    from study_event
    group by all
),

spelled as (
    select
        site,
        year,
        species,
        study,
        array_to_string(
            list_transform(
                range(1, width.events + 1),
                lambda i: case
                    when i = change.step.lost_at then '2'
                    when list_contains(change.step.caught_at, i) then '1'
                    else '0'
                end
            ),
            ''
        ) as history,
        sum(change.step.n_fish)::bigint as net
    from change
    inner join width using (site, year, species, study)
    where len(change.step.caught_at) > 0
    group by all
)

select
    site,
    year,
    species,
    study,
    history,
    greatest(net, 0) as n_fish,
    length(replace(history, '0', ''))::integer as captures,
    case
        when captures = 1 then 'caught once'
        when captures > 2 then 'recaptured more than once'
        when regexp_matches(history, '1[12]') then 'recaptured at the next event'
        else 'recaptured at a later event'
    end as category,
    greatest(-net, 0) as unmatched
from spelled
where net <> 0
