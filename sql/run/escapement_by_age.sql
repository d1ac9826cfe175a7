-- Fish of each age and sex in the official escapement. The estimator is the macro stratified. Where
-- the escapement is the weir's count and the samples are of adults, the jacks take no age.
-- Grain: site, year, species, method, sex, age.
-- Column method: pooled or weighted: the age composition that was used.
-- Column proportion: Share of all aged fish, from 0 to 1.
-- Column escapement: The official escapement, less any jacks that were not sampled.
-- Column estimate: Fish of this age and sex.
with official as (
    select
        site,
        year,
        species,
        if(adults_only and study = 'weir', 1 - jack_share, 1) as part_aged,
        escapement * part_aged as fish,
        se * part_aged as error
    from escapement_choice
    left join jack_sampling using (site, year, species)
    where escapement is not null
),

doubts as (
    select * from age_run_caveat
    where figure = 'escapement_by_age'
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
    official.fish as escapement,
    fish_of(ages.sums, official.fish) as estimate,
    fish_se(ages.sums, official.fish, official.error) as se,
    note_of(caveat) as note,
    status_of(caveat) as status
from age_group_proportion as ages
inner join official using (site, year, species)
left join doubts as caveat using (site, year, species, method)
where ages.source = 'escapement' and ages.age is not null
group by all
