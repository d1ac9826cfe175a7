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
    note_of(caveat) as note,
    status_of(caveat) as status
from age_group_proportion as ages
inner join escapement_choice as official using (site, year, species)
left join age_run_caveat as caveat
    on
        ages.site = caveat.site and ages.year = caveat.year and ages.species = caveat.species
        and ages.method = caveat.method and caveat.figure = 'escapement_by_age'
where ages.source = 'escapement' and ages.age is not null and official.escapement is not null
group by
    ages.site, ages.year, ages.species, ages.method, ages.sex, ages.age, ages.brood_year,
    ages.proportion, ages.se, official.escapement, official.se
