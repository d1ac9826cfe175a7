-- Spawners and returns of each brood as of each season. A brood is complete only when its returns
-- are known at every age from the youngest to the oldest; until then it has no returns per spawner.
-- The returns of a season still under way are not yet known. A ready-made total is kept as it is.
-- Grain: site, year, species, brood_year.
-- Stored: site
-- Column due_years: The years in which the brood's fish return.
-- Column spawners_short: True where the parents' escapement is only a minimum, and so left out.
-- Column is_noted: True where the brood is incomplete, and a published note says so.
-- Column year: The season that the figures are as of; no later year enters them.
with cell as (
    select
        site,
        year,
        species,
        brood_year,
        return_year,
        sum(returns order by age) as returns,
        sum(returns_as_published order by age) as returns_as_published,
        count(returns) = count(*) and not bool_or(provisional) as is_known,
        bool_and(all_ages) as all_ages,
        bool_or(confidential) as confidential
    from brood_return
    group by all
),

-- In a year with a whole age composition, a brood that is absent returned no fish.
calendar as (
    select
        *,
        list(return_year) filter (is_known and all_ages) over (partition by site, year, species)
            as whole_years
    from cell
),

traced as (
    select
        site,
        year,
        species,
        brood_year,
        bool_or(confidential) as confidential,
        sum(returns order by return_year) as returns_to_date,
        sum(returns_as_published order by return_year) as to_date_as_published,
        coalesce(any_value(whole_years), []) || coalesce(list(return_year) filter (is_known), [])
            as known_years
    from calendar
    group by all
    having count(returns) > 0
),

-- A total counts once the oldest fish were due, both by the season and by the table's own last
-- year, since a spreadsheet also sums an unfinished brood. With no ages known, 8 years are allowed,
-- and the site's last year takes the table at its word.
ready_made as (
    select
        setting.site,
        setting.year,
        setting.species,
        published.brood_year,
        published.ages_fall_short,
        published.is_noted,
        least(setting.year, coalesce(published.aged_until, published.listed_until)) as known_until,
        case
            when published.is_noted or published.lacks_ages then null
            when published.brood_year + setting.oldest_age <= known_until then published.returns
            when
                setting.oldest_age is null
                and (setting.is_latest or published.brood_year + 8 <= setting.year)
                then published.returns
        end as total,
        if(setting.is_latest and published.aged_until is null, published.returns, null) as so_far
    from history_setting as setting
    inner join published_return as published
        on setting.site = published.site and setting.species = published.species
    where published.age is null
),

brood as (
    select * from traced
    full join ready_made using (site, year, species, brood_year)
    where coalesce(total, returns_to_date, so_far) is not null
),

judged as (
    select
        brood.* replace (
            coalesce(brood.total, brood.returns_to_date, brood.so_far) as returns_to_date,
            coalesce(brood.total, brood.to_date_as_published) as to_date_as_published,
            brood.total is null and brood.confidential as confidential
        ),
        history_setting.measure,
        if(parents.is_minimum, null, parents.spawners) as spawners,
        if(parents.is_minimum, null, parents.escapement_as_published) as spawners_as_published,
        coalesce(parents.is_minimum, false) as spawners_short,
        range(
            brood.brood_year + history_setting.youngest_age,
            brood.brood_year + history_setting.oldest_age + 1
        )::integer[] as due_years,
        if(
            brood.total is null,
            list_filter(due_years, lambda due: coalesce(
                not list_contains(brood.known_years, due), due > brood.known_until
            )),
            []
        ) as missing_years,
        brood.total is not null or coalesce(
            len(missing_years) = 0 and brood.known_years is not null
            and brood.ages_fall_short is not true, false
        ) as complete
    from brood
    inner join history_setting using (site, year, species)
    left join run_total as parents
        on
            brood.site = parents.site and brood.species = parents.species
            and brood.brood_year = parents.year
)

select
    site,
    year,
    species,
    brood_year,
    spawners,
    measure,
    returns_to_date,
    complete,
    if(complete, returns_to_date, null) as returns,
    returns / nullif(spawners, 0) as returns_per_spawner,
    if(complete, to_date_as_published, null) as returns_as_published,
    returns_as_published / nullif(spawners_as_published, 0) as returns_per_spawner_as_published,
    missing_years,
    confidential,
    due_years,
    spawners_short,
    is_noted is true and not complete as is_noted
from judged
