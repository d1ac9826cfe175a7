-- Where the run stood at the end of each day of the season's calendar, from the records up to that
-- day alone. The projection is made from the last day with a count, so that counts not yet entered
-- are not taken for zeros. Filter on site and year.
-- Grain: site, year, species, date.
-- Column days_missed: Days without a count between the first count and the last so far.
-- Column status: ok, caution or not_estimable, for the projection.
with known_species as (
    select
        site,
        species
    from weir_season
    union
    select
        site,
        species
    from harvest_estimate
    union
    select
        site,
        species
    from season
),

calendar as (
    select
        season.site,
        season.year,
        known_species.species,
        (season.settings ->> '$.weir.whole_run')::boolean as whole_run,
        (season.settings ->> '$.harvest.min_parties')::integer as min_parties,
        unnest(generate_series(season.start_date, season.end_date, interval 1 day))::date as date
    from season
    inner join known_species on season.site = known_species.site
)

select
    calendar.site,
    calendar.year,
    calendar.species,
    calendar.date,
    run.date as counted_through,
    run.count_to_date,
    run.days_missed,
    harvest.harvest_to_date,
    coalesce(harvest.harvest_incomplete, false) as harvest_incomplete,
    harvest.harvest_to_date is not null and harvest.parties_interviewed < calendar.min_parties
        as harvest_confidential,
    run.earlier_years,
    run.mean_share,
    run.earlier_mean_count,
    run.projected,
    run.projected_low,
    run.projected_high,
    goal.goal_low,
    goal.goal_high,
    goal.goal_kind,
    calendar.whole_run,
    case
        when goal.goal_low is null or not calendar.whole_run then null
        when run.count_to_date > goal.goal_high then 'above the goal'
        when run.count_to_date >= goal.goal_low then 'goal met'
        when run.projected_low > goal.goal_high then 'likely to exceed the goal'
        when run.projected_low >= goal.goal_low then 'likely to meet the goal'
        when run.projected_high < goal.goal_low then 'likely to fall short'
        when run.projected is not null then 'too close to call'
    end as outlook,
    coalesce(run.status, 'not_estimable') as status,
    if(run.date is null, 'There is no weir count yet.', run.note) as note
from calendar
left join run_projection as run
    on
        calendar.site = run.site and calendar.year = run.year and calendar.species = run.species
        and calendar.date >= run.date and calendar.date < coalesce(run.next_date, 'infinity')
left join harvest_to_date as harvest
    on
        calendar.site = harvest.site and calendar.year = harvest.year
        and calendar.species = harvest.species and calendar.date >= harvest.date
        and calendar.date < coalesce(harvest.next_date, 'infinity')
left join escapement_goal as goal
    on calendar.site = goal.site and calendar.year = goal.year and calendar.species = goal.species
