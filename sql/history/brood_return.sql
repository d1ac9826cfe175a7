-- The cells of the brood table as of each season: fish of each age that returned from each brood.
-- Grain: site, year, species, brood_year, age.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column returns: Fish that returned at the age; NULL where the year's total is not known.
select
    history_setting.site,
    history_setting.year,
    history_setting.species,
    age_total.brood_year,
    age_total.age,
    age_total.total_age,
    age_total.year as return_year,
    history_setting.measure,
    case history_setting.measure
        when 'escapement' then age_total.escapement
        when 'terminal_run' then age_total.terminal_run
        else age_total.total_run
    end as returns,
    case history_setting.measure
        when 'escapement' then age_total.escapement_as_published
        when 'terminal_run' then age_total.terminal_run_as_published
        else age_total.terminal_run_as_published + age_total.total_run - age_total.terminal_run
    end as returns_as_published,
    age_total.origin,
    age_total.all_ages,
    age_total.confidential and history_setting.measure <> 'escapement' as confidential,
    age_total.provisional
from history_setting
inner join age_total
    on
        history_setting.site = age_total.site and history_setting.species = age_total.species
        and history_setting.year >= age_total.year
