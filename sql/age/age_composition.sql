-- The age and sex composition of the escapement, as shares of all aged fish: pooled, and weighted
-- by the passage of each week or stratum where the samples are dated.
-- Grain: site, year, species, method, sex, age.
select
    site,
    year,
    species,
    method,
    sex,
    age,
    brood_year,
    n,
    proportion,
    se,
    note_of(caveat) as note,
    status_of(caveat) as status
from age_group_proportion
left join age_caveat as caveat using (site, year, species, method)
where source = 'escapement' and age is not null
group by all
