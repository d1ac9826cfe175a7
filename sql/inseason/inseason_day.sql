-- Where the run stood at the end of each day of the season's calendar, from the records up to that
-- day alone. The projection is made from the last day with a count, so that counts not yet entered
-- are not taken for zeros. The outlook is of spawners, who are taken to stay the same share of the
-- count. Filter on site and year.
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
),

by_day as (
    select
        site,
        year,
        species,
        date,
        fish as removed,
        if(kind = 'broodstock', fish, 0) as broodstock,
        if(stage = 'jack', -fish, 0) as jacks
    from weir_removal
    union all by name
    select
        site,
        year,
        species,
        coalesce(end_date, date) as date,
        count as jacks
    from weir_record
    where stage = 'jack' and is_passage
    union all by name
    select
        site,
        year,
        species,
        coalesce(end_date, date) as date,
        harvest as caught,
        if(above_weir, harvest, 0) as caught_above
    from interview
),

-- Broodstock in annual_record has no date, so it is held against the goal all season.
losses as (
    select
        site,
        year,
        species,
        date,
        coalesce(sum(sum(by_day.removed)) over so_far, 0) as removed,
        sum(sum(by_day.jacks)) over so_far as jacks,
        sum(sum(caught_above)) over so_far / nullif(sum(sum(caught)) over so_far, 0) as share_above,
        greatest(
            spawner_total.broodstock - coalesce(sum(sum(by_day.broodstock)) over whole_season, 0), 0
        ) as broodstock
    from calendar
    left join by_day using (site, year, species, date)
    left join spawner_total using (site, year, species)
    group by site, year, species, date, spawner_total.broodstock
    window
        whole_season as (partition by site, year, species),
        so_far as (partition by site, year, species order by date)
),

standing as (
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
        null as outlook,
        coalesce(run.status, 'not_estimable') as status,
        if(run.date is null, 'There is no weir count yet.', run.note) as note,
        goal.adults_only,
        -- Of the fish counted so far, the share that will spawn, and the share that will as adults.
        1 - coalesce(
            (losses.removed + coalesce(harvest.harvest_to_date * losses.share_above, 0))
            / nullif(run.count_to_date, 0), 0
        ) as spawning_share,
        spawning_share - coalesce(losses.jacks / nullif(run.count_to_date, 0), 0) as adult_share,
        if(goal.adults_only, adult_share, spawning_share) as share,
        coalesce(losses.broodstock, 0) as broodstock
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
        on
            calendar.site = goal.site and calendar.year = goal.year
            and calendar.species = goal.species
    left join losses
        on
            calendar.site = losses.site and calendar.year = losses.year
            and calendar.species = losses.species and calendar.date = losses.date
),

judged as (
    select
        *,
        round(count_to_date * share - broodstock, 6) as fish,
        round(count_to_date * adult_share - broodstock, 6) as adults,
        projected_low * share - broodstock as low,
        projected_high * share - broodstock as high
    from standing
)

select
    * exclude (spawning_share, adult_share, share, broodstock, fish, adults, low, high)
    replace (case
        when goal_low is null or not whole_run then null
        when adults_only is null and fish >= goal_low and adults < goal_low
            then 'met only with jacks'
        when fish > goal_high then 'above the goal'
        when fish >= goal_low then 'goal met'
        when low > goal_high then 'likely to exceed the goal'
        when low >= goal_low then 'likely to meet the goal'
        when high < goal_low then 'likely to fall short'
        when projected is not null then 'too close to call'
    end as outlook),
    if(fish < 0, 0, fish) as toward_goal
from judged
