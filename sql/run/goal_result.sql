-- Each year's spawners against the goal of the time.
-- Grain: site, year, species.
-- Column fish: The fish that the goal is judged by: spawners, or adult spawners.
-- Column result: below, met or above; "met only with jacks" where that decides it and the goal does
--   not say; NULL for a provisional figure, or one for part of the run.
-- Column status: ok or caution, for the spawners.
-- Column ci_low: Lower 95% limit of those fish: the escapement's, less what was taken off it.
-- Column ci_high: The upper limit.
-- Column is_uncertain: True where a bound of the goal lies within the interval.
with run as (
    select
        site,
        year,
        species,
        is_minimum,
        spawners,
        adult_spawners,
        spawners_status
    from annual_run
),

progress as (
    select
        site,
        year,
        species,
        escapement_provisional,
        coalesce(escapement - escapement_ci_low, 1.959964 * escapement_se) as below,
        coalesce(escapement_ci_high - escapement, 1.959964 * escapement_se) as above
    from run_total
)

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
    spawners_status as status,
    if(below > fish, 0, fish - below) as ci_low,
    fish + above as ci_high,
    coalesce(
        result is not null and (
            (ci_low < goal_low and goal_low < ci_high)
            or (ci_low < goal_high and goal_high < ci_high)
        ), false
    ) as is_uncertain
from escapement_goal
inner join run using (site, year, species)
inner join progress using (site, year, species)
where spawners is not null
