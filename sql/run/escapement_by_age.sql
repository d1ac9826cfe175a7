-- Fish of each age and sex in the official escapement. The variance is Goodman's for a product of
-- independent estimates, N^2 var(p) + p^2 var(N) - var(p) var(N), which for a count is N^2 var(p).
-- Grain: site, year, species, method, sex, age.
-- Column method: pooled or weighted: the age composition that was used.
-- Column proportion: Share of all aged fish, from 0 to 1.
-- Column escapement: The official escapement.
-- Column estimate: Fish of this age and sex.
select
    ages.site,
    ages.year,
    ages.species,
    ages.method,
    ages.sex,
    ages.age,
    ages.brood_year,
    ages.proportion,
    official.escapement,
    official.escapement * ages.proportion as estimate,
    case
        when ages.se is not null
            then sqrt(greatest(
                pow(official.escapement * ages.se, 2)
                + coalesce(
                    pow(official.se * ages.proportion, 2) - pow(official.se * ages.se, 2), 0
                ),
                0
            ))
    end as se,
    case
        when official.is_minimum then 'The escapement is a minimum, so this figure is too.'
        when official.se is null and official.method != 'weir_count'
            then 'The escapement has no standard error, so this one is that of the ages alone.'
    end as note
from age_composition as ages
inner join official_escapement as official
    on ages.site = official.site and ages.year = official.year and ages.species = official.species
where official.escapement is not null
