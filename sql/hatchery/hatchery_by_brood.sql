-- The share and number of fish with the mark of each brood year, by the method of
-- hatchery_contribution. Marks of no known brood year have a row with a NULL one.
-- Grain: site, year, species, source, brood_year.
with pooled as (
    select * from hatchery_estimate
    where method = 'pooled' and not all_broods
),

reported as (
    select
        site,
        year,
        species,
        source,
        method,
        total
    from hatchery_estimate
    where chosen and all_broods
)

select
    pooled.site,
    pooled.year,
    pooled.species,
    pooled.source,
    pooled.brood_year,
    pooled.analyzed,
    pooled.marked,
    coalesce(brood.proportion, 0) as proportion,
    if(brood.proportion is null, 0, brood.se) as se,
    reported.method,
    coalesce(brood.fish, 0 * reported.total) as fish,
    if(brood.proportion is null, 0 * reported.total, brood.fish_se) as fish_se,
    pooled.proportion as pooled_proportion,
    pooled.se as pooled_se
from pooled
inner join reported using (site, year, species, source)
left join hatchery_estimate as brood
    on
        pooled.site = brood.site and pooled.year = brood.year and pooled.species = brood.species
        and pooled.source = brood.source and brood.chosen and not brood.all_broods
        and pooled.brood_year is not distinct from brood.brood_year
