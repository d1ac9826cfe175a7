-- The age and sex composition of the harvest: pooled, and weighted by the harvest of each stratum
-- where the samples and the harvest are dated.
-- Grain: site, year, species, method, sex, age.
with doubts as (
    select * from sample_caveat
    where figure = 'harvest_age'
)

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
    status_of(caveat) as status,
    note_of(caveat) as note
from age_group_proportion
left join doubts as caveat using (site, year, species, source, method)
where source = 'harvest' and age is not null
group by all
