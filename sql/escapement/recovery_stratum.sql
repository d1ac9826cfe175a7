-- Fish examined and marks found at each recovery event of a two-sample study.
-- Grain: site, year, species, study, event.
-- Column pool: Number of the event once pooled for the Darroch estimate.
with total as (
    select
        site,
        year,
        species,
        study,
        event,
        sum(examined)::bigint as examined,
        sum(recaptured)::bigint as recaptured
    from recovered_fish
    group by all
)

select
    site,
    year,
    species,
    study,
    event,
    study_event.label,
    study_event.date,
    study_event.end_date,
    total.examined,
    total.recaptured,
    total.recaptured / nullif(total.examined, 0) as marked_share,
    pool_number(total.event, study.pool_recovery) as pool
from total
inner join study_event using (site, year, species, study, event)
inner join study using (site, year, species, study)
