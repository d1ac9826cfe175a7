-- Each year's run at each age, beside the same brood's return a year earlier and one ocean year
-- younger. The year after each known run is here too. Where any year has total ages, all do.
-- Grain: site, year, species, age.
-- Column year: The year of return.
-- Column after_whole_run: True where the year before is known at every age.
with cell as (
    select
        site,
        year as as_of,
        species,
        return_year as year,
        if(bool_and(contains(age, '.')) over (partition by site, species), age, total_age::varchar)
            as age,
        if(provisional, null, returns) as returns,
        all_ages,
        confidential
    from brood_return
    semi join review_setting using (site, year, species)
),

known_year as (
    select
        site,
        species,
        year,
        bool_and(all_ages and returns is not null) as is_whole,
        bool_or(confidential) as confidential
    from cell
    group by all
    having count(returns) > 0
),

known as (
    select
        site,
        species,
        year,
        age,
        if(count(returns) = count(*), sum(returns order by returns), null) as returns
    from cell
    group by all
),

years as (
    select distinct
        site,
        species,
        unnest([year, year + 1]) as year
    from known_year
),

ages as (
    select distinct
        site,
        as_of,
        species,
        age,
        if(
            contains(age, '.'),
            split_part(age, '.', 1) || '.' || (try_cast(split_part(age, '.', 2) as integer) - 1),
            (try_cast(age as integer) - 1)::varchar
        ) as sibling_age
    from cell
    where returns > 0
),

run as (
    select
        site,
        year,
        species,
        ages.as_of,
        age,
        ages.sibling_age,
        coalesce(known.returns, if(known_year.is_whole, 0, null)) as actual,
        coalesce(known_year.is_whole, false) as is_whole,
        coalesce(known_year.confidential, false) as confidential
    from years
    inner join ages using (site, species)
    left join known_year using (site, species, year)
    left join known using (site, species, year, age)
)

select
    run.* exclude (is_whole),
    younger.actual as sibling,
    coalesce(last_year.is_whole, false) as after_whole_run
from run
left join run as younger
    on
        run.site = younger.site and run.species = younger.species
        and run.year = younger.year + 1 and run.sibling_age = younger.age
left join known_year as last_year
    on
        run.site = last_year.site and run.species = last_year.species
        and run.year = last_year.year + 1
