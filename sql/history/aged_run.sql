-- The fish of each age that the years' own records give to the broods: those of age_total, and the
-- run of pink salmon, which need no ageing, where their parents were counted two years before.
-- Grain: site, year, species, age.
-- Column escapement: Fish of the age in the escapement.
-- Column terminal_run: Fish of the age in the escapement and the harvest together.
-- Column escapement_as_published: Fish of the age in the escapement, published figures first.
-- Column terminal_run_as_published: Fish of the age in the terminal run, published figures first.
with pink as (
    select
        *,
        bool_and(harvest is null) over (partition by site order by year) as only_commercial,
        list_contains(list(year) filter (escapement is not null) over (partition by site), year - 2)
            as has_parents
    from run_total
    where species = 'pink'
)

select
    site,
    year,
    species,
    age,
    total_age,
    brood_year,
    escapement,
    terminal_run,
    total_run,
    escapement_as_published,
    terminal_run_as_published,
    origin,
    all_ages,
    confidential,
    provisional
from age_total

union all

select
    site,
    year,
    species,
    '2' as age,
    2 as total_age,
    year - 2 as brood_year,
    escapement,
    terminal_run,
    if(only_commercial, escapement, terminal_run) + commercial_harvest as total_run,
    escapement_as_published,
    terminal_run_as_published,
    escapement_origin as origin,
    true as all_ages,
    harvest_confidential as confidential,
    provisional
from pink
anti join age_total using (site, year, species)
where has_parents and escapement is not null and not is_minimum
