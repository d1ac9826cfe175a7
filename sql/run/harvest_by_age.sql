-- Fish of each age and sex in the year's harvest, from its own samples. The estimator is the macro
-- stratified.
-- Grain: site, year, species, method, sex, age.
-- Column method: pooled or weighted: the age composition that was used.
-- Column proportion: Share of all aged fish, from 0 to 1.
-- Column estimate: Fish of this age and sex.
-- Column confidential: True where the figure could give away the catch of too few parties.
with strata as (
    select
        site,
        year,
        species,
        'weighted' as method,
        bool_or(confidential) as has_few_parties
    from sample_weighting
    where sample = 'age' and source = 'harvest'
    group by all
),

doubts as (
    select * from age_run_caveat
    where figure = 'harvest_by_age'
)

select
    site,
    year,
    species,
    method,
    ages.sex,
    ages.age,
    ages.brood_year,
    ages.proportion,
    run_total.harvest,
    fish_of(ages.sums, run_total.harvest) as estimate,
    fish_se(ages.sums, run_total.harvest, run_total.harvest_se) as se,
    run_total.harvest_confidential or strata.has_few_parties is true as confidential,
    status_of(caveat) as status,
    note_of(caveat) as note
from age_group_proportion as ages
inner join run_total using (site, year, species)
left join strata using (site, year, species, method)
left join doubts as caveat using (site, year, species, method)
where ages.source = 'harvest' and ages.age is not null and run_total.harvest is not null
group by all
