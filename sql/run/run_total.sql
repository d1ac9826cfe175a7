-- Each year's escapement, harvest and terminal run, from field records where there are any and
-- otherwise from published figures. The harvest is the on-site estimate; that on permits stands in
-- only where season.toml says so. Ranks are among the years up to this one, less those that are
-- provisional or a minimum. A survey gives way to the published harvest if it is under half of it,
-- or over a tenth below it and in doubt for another reason.
-- Grain: site, year, species.
-- Stored: site
-- Column escapement_provisional: True where the escapement is of a season still under way.
-- Column harvest_provisional: True where the harvest is of a season still under way.
with setting as (
    select
        site,
        min((settings ->> '$.history.permit_harvest_from')::integer) as permit_harvest_from
    from season
    group by site
),

doubts as (
    select
        site,
        year,
        species,
        if(bool_or(code <> 'differs_from_published'), 0.9, 0.5) as least_share,
        bool_or(code = 'season_under_way') as is_provisional
    from harvest_caveat
    where level = 'caution'
    group by all
),

joined as (
    select
        site,
        year,
        species,
        official_escapement.escapement is not null
        and official_escapement.method <> 'published' as has_field_escapement,
        official_escapement as official,
        case
            when (harvest_total.estimate < doubts.least_share * annual_figure.harvest) is not true
                then harvest_total
        end as survey,
        coalesce(doubts.is_provisional, false) as survey_provisional,
        annual_figure as published,
        spawner_total as spawning
    from official_escapement
    full join harvest_total using (site, year, species)
    full join annual_figure using (site, year, species)
    left join doubts using (site, year, species)
    left join spawner_total using (site, year, species)
),

figure as (
    select
        site,
        year,
        species,
        if(has_field_escapement, official.escapement, published.escapement) as escapement,
        if(has_field_escapement, official.method, published.escapement_method) as escapement_method,
        if(has_field_escapement, official.se, published.escapement_se) as escapement_se,
        escapement_se / nullif(escapement, 0) as escapement_cv,
        if(has_field_escapement, official.ci_low, published.escapement_ci_low) as escapement_ci_low,
        if(has_field_escapement, official.ci_high, published.escapement_ci_high)
            as escapement_ci_high,
        case
            when has_field_escapement then 'field records'
            when escapement is not null then 'published'
        end as escapement_origin,
        coalesce(official.is_minimum, false) as is_minimum,
        coalesce(survey.estimate, published.harvest) as onsite_harvest,
        coalesce(onsite_harvest, if(year >= permit_harvest_from, published.permit_harvest, null))
            as harvest,
        if(survey.estimate is null, published.harvest_se, survey.se) as harvest_se,
        case
            when survey.estimate is not null then 'survey'
            when onsite_harvest is not null then 'published'
            when harvest is not null then 'permits'
        end as harvest_source,
        survey.estimate is not null and coalesce(survey.confidential, false)
            as harvest_confidential,
        published.permit_harvest,
        published.permits,
        published.permit_harvest / nullif(published.permits, 0) as harvest_per_permit,
        published.commercial_harvest,
        published.broodstock,
        spawning.spawners,
        spawning.adult_spawners,
        -- A fish that was counted and then caught, or that fell back, is in the run once.
        coalesce(spawning.fallback + least(spawning.harvest_above_weir, harvest), 0) as seen_twice,
        escapement + harvest - seen_twice as terminal_run,
        -- A count has no sampling error.
        sqrt(
            pow(if(official.method = 'weir_count', 0, escapement_se), 2) + pow(harvest_se, 2)
        ) as terminal_run_se,
        harvest / nullif(terminal_run, 0) as harvest_rate,
        published.escapement as published_escapement,
        published.harvest as published_harvest,
        published.terminal_run as published_terminal_run,
        coalesce(published.escapement, escapement) as escapement_as_published,
        coalesce(published.harvest, harvest) as harvest_as_published,
        escapement_as_published + harvest_as_published
        - if(published.escapement is null, seen_twice, 0) as terminal_run_as_published,
        published.citation,
        coalesce(official.provisional, false) as escapement_provisional,
        survey_provisional and survey.estimate is not null as harvest_provisional,
        escapement_provisional or harvest_provisional as provisional
    from joined
    left join setting using (site)
),

comparable as (
    select
        *,
        if(is_minimum or escapement_provisional, null, escapement) as whole_escapement,
        if(harvest_provisional, null, harvest) as whole_harvest,
        whole_escapement + whole_harvest as whole_run
    from figure
),

so_far as (
    select
        *,
        list(whole_escapement) filter (whole_escapement is not null) over years as escapements,
        list(whole_harvest) filter (whole_harvest is not null) over years as harvests,
        list(whole_run) filter (whole_run is not null) over years as runs
    from comparable
    window years as (partition by site, species order by year)
)

select
    * exclude (seen_twice, whole_escapement, whole_harvest, whole_run, escapements, harvests, runs),
    rank_among(whole_escapement, escapements) as escapement_rank,
    coalesce(len(escapements), 0)::integer as escapement_years,
    rank_among(whole_harvest, harvests) as harvest_rank,
    coalesce(len(harvests), 0)::integer as harvest_years,
    rank_among(whole_run, runs) as terminal_run_rank,
    coalesce(len(runs), 0)::integer as terminal_run_years
from so_far
