-- Each year's spawners against the goal of the time.
-- Grain: site, year, species.
-- Column fish: The fish that the goal is judged by: spawners, or adult spawners.
-- Column result: below, met or above; "met only with jacks" where that decides it and the goal does
--   not say; NULL for a provisional figure, or one for part of the run.
-- Column status: ok or caution, for the spawners.
select
    site,
    year,
    species,
    goal_low,
    goal_high,
    goal_kind,
    adults_only,
    if(adults_only, adult_spawners, spawners) as fish,
    case
        when is_minimum or escapement_provisional then null
        when fish < goal_low then 'below'
        when adults_only is null and adult_spawners < goal_low then 'met only with jacks'
        when fish > goal_high then 'above'
        else 'met'
    end as result,
    spawners_status as status
from escapement_goal
inner join (
    select
        site,
        year,
        species,
        is_minimum,
        spawners,
        adult_spawners,
        spawners_status
    from annual_run
) as run using (site, year, species)
inner join (
    select
        site,
        year,
        species,
        escapement_provisional
    from run_total
) as progress using (site, year, species)
where spawners is not null
