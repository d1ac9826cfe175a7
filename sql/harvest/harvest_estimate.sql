-- The season's harvest with its status. The method is in harvest_total. To publish it, use
-- public_harvest.
-- Grain: site, year, species.
select
    site,
    year,
    species,
    estimate,
    se,
    cv,
    ci_low,
    ci_high,
    status_of(caveat) as status,
    note_of(caveat) as note,
    harvest_total.* exclude (site, year, species, estimate, se, cv, ci_low, ci_high, margin)
from harvest_total
left join harvest_caveat as caveat using (site, year, species)
group by all
