-- The age and sex composition of the escapement, as shares of all aged fish: pooled, and weighted
-- by weekly passage where the samples are dated.
-- Grain: site, year, species, method, sex, age.
-- Column note: Weeks that were joined to others or left out of the weighting, and undated fish.
with remarks as (
    select
        site,
        year,
        species,
        week_start,
        note
    from age_week
    union all
    select
        site,
        year,
        species,
        null as week_start,
        'Aged fish with no date are left out of the weighting: ' || sum(n_fish) || '.' as note
    from asl_sample
    where source = 'escapement' and age is not null and date is null and n_fish > 0
    group by site, year, species
),

notes as (
    select
        site,
        year,
        species,
        string_agg(note, ' ' order by week_start) as note
    from remarks
    group by site, year, species
)

select
    ages.site,
    ages.year,
    ages.species,
    ages.method,
    ages.sex,
    ages.age,
    ages.brood_year,
    ages.n,
    ages.proportion,
    ages.se,
    if(ages.method = 'weighted', notes.note, null) as note
from age_group_proportion as ages
left join notes
    on ages.site = notes.site and ages.year = notes.year and ages.species = notes.species
where ages.source = 'escapement' and ages.age is not null
