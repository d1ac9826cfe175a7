-- The cells of the brood table as of each season: fish of each age that returned from each brood.
-- Returns that came ready made are kept, and a year's own ages fill in the rest.
-- Grain: site, year, species, brood_year, age.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column returns: Fish that returned at the age; NULL where the year's total is not known.
with cell as (
    select
        * exclude (year),
        year as return_year,
        false as is_kept
    from aged_run

    union all by name

    select
        site,
        species,
        brood_year,
        age,
        total_age,
        return_year,
        returns as ready_made,
        'published' as origin,
        all_ages,
        false as confidential,
        false as provisional,
        true as is_kept
    from published_return
    where age is not null
),

chosen as (
    select * from cell
    window same_cell as (partition by site, species, brood_year, return_year)
    qualify is_kept = (count(ready_made) over same_cell > 0 or bool_and(is_kept) over same_cell)
)

select
    history_setting.site,
    history_setting.year,
    history_setting.species,
    chosen.brood_year,
    chosen.age,
    chosen.total_age,
    chosen.return_year,
    history_setting.measure,
    coalesce(chosen.ready_made, case history_setting.measure
        when 'escapement' then chosen.escapement
        when 'terminal_run' then chosen.terminal_run
        else chosen.total_run
    end) as returns,
    coalesce(chosen.ready_made, case history_setting.measure
        when 'escapement' then chosen.escapement_as_published
        when 'terminal_run' then chosen.terminal_run_as_published
        else chosen.terminal_run_as_published + chosen.total_run - chosen.terminal_run
    end) as returns_as_published,
    chosen.origin,
    chosen.all_ages,
    chosen.confidential and history_setting.measure <> 'escapement' as confidential,
    chosen.provisional
from history_setting
inner join chosen
    on
        history_setting.site = chosen.site and history_setting.species = chosen.species
        and history_setting.year >= chosen.return_year
