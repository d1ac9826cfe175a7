-- A study's sampling events, trips or recovery events, numbered as season.toml's pools name them.
-- Grain: site, year, species, study, event.
-- Column fish: Fish handled, those caught twice counted twice.
with sighting as (
    select
        site,
        year,
        species,
        study,
        event,
        pool,
        label,
        date,
        end_date,
        coalesce(n_fish, 0) + coalesce(examined, 0)
        + if(design = 'two_day_trips', coalesce(marked, 0), 0) as fish
    from capture_record
    where event is not null

    union all by name

    -- A digit of the histories is an event even where it caught nothing.
    select
        site,
        year,
        species,
        study,
        event,
        if(design = 'jolly_seber', pool_number(event, pool_events), event) as pool,
        event::varchar as label,
        if(len(event_dates) = digits, event_dates[event], null) as date,
        0 as fish
    from (
        select
            *,
            unnest(range(1, digits + 1))::integer as event
        from study
        where design in ('jolly_seber', 'schnabel')
    ) as digit
)

select
    site,
    year,
    species,
    study,
    event,
    pool,
    label,
    min(date) as date,
    max(coalesce(end_date, date)) as end_date,
    sum(fish)::bigint as fish
from sighting
group by all
