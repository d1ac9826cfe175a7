-- What a goal review has of each year: its spawners, its harvest rate and its brood's returns.
-- Spawners that are provisional, a minimum or a published 0 are left out.
-- Grain: site, year, species, brood_year.
-- Stored: site
-- Column spawners: The year's spawners; NULL where they are left out.
-- Column is_minimum: True where the escapement is of part of the run, or published as a minimum.
-- Column is_zero: True where it is published as 0, which may stand for no count.
-- Column harvest_rate: Share of the run that was caught, in every fishery on record.
-- Column in_review: True for the brood years that season.toml leaves in the review.
with doubted as (
    select
        site,
        year,
        species,
        bool_or(code = 'published_as_minimum') as as_minimum,
        bool_or(code = 'published_as_zero') as as_zero
    from total_caveat
    where level = 'caution' and figure = 'escapement'
    group by all
),

run as (
    select
        site,
        year as brood_year,
        species,
        run_total.escapement_method,
        run_total.is_minimum or doubted.as_minimum is true as is_short,
        doubted.as_zero is true as is_zero,
        is_short or is_zero or run_total.escapement_provisional as is_left_out,
        if(is_left_out, null, run_total.spawners) as spawners,
        if(is_left_out or run_total.provisional, null, year_harvest.harvest_rate) as harvest_rate,
        run_total.harvest_confidential or public_run.run_withheld is true as harvest_confidential
    from run_total
    inner join year_harvest using (site, year, species)
    left join doubted using (site, year, species)
    left join report.public_run using (site, year, species)
    where run_total.escapement is not null
)

select
    setting.site,
    setting.year,
    setting.species,
    run.brood_year,
    run.spawners,
    run.escapement_method,
    run.is_short as is_minimum,
    run.harvest_rate,
    brood.returns,
    run.brood_year between coalesce(setting.first_brood_year, 0)
    and coalesce(setting.last_brood_year, 9999) as in_review,
    run.harvest_confidential or brood.confidential is true as confidential,
    run.is_zero
from review_setting as setting
inner join run
    on setting.site = run.site and setting.species = run.species and setting.year >= run.brood_year
left join brood_total as brood
    on
        setting.site = brood.site and setting.year = brood.year and setting.species = brood.species
        and run.brood_year = brood.brood_year
