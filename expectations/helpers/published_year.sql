-- The whole-year figures that the checks compare with each other.
select
    site,
    year,
    species,
    max(value) filter (quantity = 'escapement') as escapement,
    coalesce(
        max(value) filter (quantity = 'harvest'), max(value) filter (quantity = 'permit_harvest')
    ) as harvest,
    max(value) filter (quantity = 'terminal_run') as terminal_run,
    max(value) filter (quantity = 'otoliths_analyzed') as analyzed,
    sum(value) filter (quantity = 'otoliths_marked') as marked
from annual_record
where start_date is null
group by site, year, species
