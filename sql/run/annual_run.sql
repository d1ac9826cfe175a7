-- Each year's escapement, harvest and terminal run, from field records where there are any and
-- otherwise from published figures. The harvest is the on-site estimate; that on permits stands in
-- only where season.toml says so. Ranks are among the years up to this one.
-- Grain: site, year, species.
-- Stored: site
with setting as (
    select
        site,
        min((settings ->> '$.history.permit_harvest_from')::integer) as permit_harvest_from
    from season
    group by site
),

joined as (
    select
        site,
        year,
        species,
        official_escapement.escapement is not null
        and official_escapement.method <> 'published' as has_field_escapement,
        official_escapement as official,
        harvest_estimate as survey,
        annual_figure as published
    from official_escapement
    full join harvest_estimate using (site, year, species)
    full join annual_figure using (site, year, species)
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
        escapement + harvest as terminal_run,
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
        escapement_as_published + harvest_as_published as terminal_run_as_published,
        published.citation,
        nullif(concat_ws(
            ' ',
            case
                when is_minimum then 'The escapement is of part of the run, and so a minimum.'
                when official.status = 'caution'
                    then concat_ws(' ', 'The doubt lies in the escapement.', official.note)
            end,
            case
                when harvest_source = 'permits'
                    then 'The harvest is that reported on permits, which tends to be low.'
                when survey.status = 'caution' and harvest_confidential
                    then 'The doubt lies in the harvest, which is confidential.'
                when survey.status = 'caution' then 'The doubt lies in the harvest. ' || survey.note
            end
        ), '') as cautions,
        case
            when terminal_run is null then 'not_estimable'
            when cautions is not null then 'caution'
            else 'ok'
        end as status,
        nullif(concat_ws(
            ' ',
            case
                when escapement is null then 'The escapement is not known.'
                when harvest is null and published.permit_harvest is not null
                    then 'There is no on-site harvest estimate to add, only the harvest on permits.'
                when harvest is null then 'The harvest is not known, and so neither is the run.'
            end,
            cautions,
            case
                when abs(escapement - published.escapement) > published.escapement / 10
                    then 'The field records give an escapement over 10% from the published one.'
            end,
            published.note
        ), '') as note
    from joined
    left join setting using (site)
),

so_far as (
    select
        *,
        list(escapement) filter (escapement is not null and not is_minimum) over years
            as escapements,
        list(harvest) filter (harvest is not null) over years as harvests,
        list(terminal_run) filter (terminal_run is not null and not is_minimum) over years as runs
    from figure
    window years as (partition by site, species order by year)
)

select
    * exclude (cautions, escapements, harvests, runs),
    rank_among(if(is_minimum, null, escapement), escapements) as escapement_rank,
    coalesce(len(escapements), 0)::integer as escapement_years,
    rank_among(harvest, harvests) as harvest_rank,
    coalesce(len(harvests), 0)::integer as harvest_years,
    rank_among(if(is_minimum, null, terminal_run), runs) as terminal_run_rank,
    coalesce(len(runs), 0)::integer as terminal_run_years
from so_far
