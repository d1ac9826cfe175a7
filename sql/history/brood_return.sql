-- The cells of the brood table as of each season: fish of each age that returned from each brood.
-- Grain: site, year, species, brood_year, age.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column returns: Fish that returned at the age; NULL where the year's total is not known.
select
    history_setting.site,
    history_setting.year,
    history_setting.species,
    annual_age.brood_year,
    annual_age.age,
    annual_age.total_age,
    annual_age.year as return_year,
    history_setting.measure,
    if(history_setting.measure = 'escapement', annual_age.escapement, annual_age.terminal_run)
        as returns,
    if(
        history_setting.measure = 'escapement',
        annual_age.escapement_as_published, annual_age.terminal_run_as_published
    ) as returns_as_published,
    annual_age.origin,
    annual_age.all_ages,
    annual_age.confidential and history_setting.measure <> 'escapement' as confidential
from history_setting
inner join annual_age
    on
        history_setting.site = annual_age.site and history_setting.species = annual_age.species
        and history_setting.year >= annual_age.year
