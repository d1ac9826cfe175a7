-- Each year's run as it may be published. A harvest from fewer parties or permits than min_parties
-- is withheld, and with it every figure that would give it away. A year that has no season of its
-- own takes the setting of the site's next season.
-- Grain: site, year, species.
-- Column survey_withheld: True where the on-site harvest rests on too few parties.
-- Column permits_withheld: True where the harvest on permits rests on too few permits.
-- Column run_withheld: True where the harvest that enters the terminal run is withheld.
-- Column spawners_withheld: True where the spawners would give away a harvest above the weir.
with judged as (
    select
        annual_run.*,
        coalesce(annual_run.permits between 1 and setting.min_parties - 1, false)
            as permits_withheld,
        annual_run.harvest_confidential
        or (permits_withheld and annual_run.harvest_source is not distinct from 'permits')
            as run_withheld,
        coalesce(
            spawner_total.harvest_above_weir > 0
            and (annual_run.harvest_confidential or harvest_total.above_weir_confidential),
            false
        ) as spawners_withheld
    from annual_run
    left join spawner_total using (site, year, species)
    left join harvest_total using (site, year, species)
    inner join harvest_setting as setting
        on annual_run.site = setting.site and annual_run.year <= setting.year
    qualify setting.year = min(setting.year) over (partition by annual_run.site, annual_run.year)
)

select
    site,
    year,
    species,
    escapement,
    escapement_method,
    escapement_se,
    escapement_cv,
    escapement_ci_low,
    escapement_ci_high,
    escapement_origin,
    escapement_rank,
    escapement_years,
    is_minimum,
    harvest_source,
    permits,
    commercial_harvest,
    status,
    note,
    citation,
    harvest_confidential as survey_withheld,
    permits_withheld,
    run_withheld or spawners_withheld as run_withheld,
    if(harvest_confidential, null, onsite_harvest) as onsite_harvest,
    if(permits_withheld, null, permit_harvest) as permit_harvest,
    if(permits_withheld, null, harvest_per_permit) as harvest_per_permit,
    if(run_withheld, null, harvest) as harvest,
    if(run_withheld, null, harvest_se) as harvest_se,
    if(run_withheld or spawners_withheld, null, terminal_run) as terminal_run,
    if(run_withheld, null, terminal_run_se) as terminal_run_se,
    if(run_withheld or spawners_withheld, null, harvest_rate) as harvest_rate,
    escapement_status,
    harvest_status,
    provisional,
    spawners_withheld,
    if(spawners_withheld, null, spawners) as spawners,
    if(spawners_withheld, null, adult_spawners) as adult_spawners,
    spawners_status
from judged
