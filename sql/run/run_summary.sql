-- A season's official escapement, its harvest, the terminal run that they make, and the spawners.
-- Where the escapement or the harvest is not known, the terminal run and the harvest rate are NULL.
-- Grain: site, year, species.
-- Column status: ok, caution or not_estimable, for the terminal run.
select
    site,
    year,
    species,
    annual_run.escapement,
    choice.method as escapement_method,
    annual_run.harvest,
    annual_run.terminal_run,
    annual_run.harvest_rate,
    choice.study as escapement_study,
    choice.reason as escapement_reason,
    annual_run.escapement_se,
    annual_run.escapement_ci_low,
    annual_run.escapement_ci_high,
    annual_run.is_minimum,
    annual_run.harvest_se,
    annual_run.harvest_source,
    annual_run.harvest_confidential,
    annual_run.terminal_run_se,
    annual_run.status,
    annual_run.note,
    annual_run.escapement_status,
    annual_run.harvest_status,
    annual_run.provisional,
    annual_run.spawners,
    annual_run.adult_spawners,
    annual_run.spawners_status
from annual_run
semi join season using (site, year)
left join escapement_choice as choice using (site, year, species)
