-- The fish behind each share: those aged, those sexed, and those whose otoliths were read. Where
-- some fish of a source have only a total age, all its ages are given as total ages.
-- Grain: a row of asl_sample or otolith, for each sample that it belongs to.
-- Column age: European or total age; NULL outside the sample of ages.
-- Column brood_year: Brood year of the otolith's mark.
with scales as (
    select
        asl_sample.*,
        age is not null
        and not (sex = 'unknown' and (season.settings ->> '$.ages.sexed_only')::boolean is true)
            as is_aged,
        contains(age, '.')
        and bool_or(is_aged and not contains(age, '.'))
            over (partition by site, year, asl_sample.species, source) as converted,
        unnest(['age', 'sex']) as sample
    from asl_sample
    inner join season using (site, year)
    where n_fish > 0
)

select
    site,
    year,
    species,
    sample,
    source,
    date,
    n_fish,
    sex,
    case when sample = 'age' then if(converted, total_age(age)::varchar, age) end as age,
    sample = 'age' and converted as ages_converted,
    length_mm,
    length_sd,
    length_type
from scales
where if(sample = 'age', is_aged, sex <> 'unknown')
union all by name
select
    site,
    year,
    species,
    'otolith' as sample,
    source,
    date,
    n_fish,
    marked,
    brood_year
from otolith
where marked is not null and n_fish > 0
