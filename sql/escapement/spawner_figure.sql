-- The estimates from mark-recapture and visual surveys, before streams are summed or judged.
-- Grain: site, year, species, study, method.
-- Stored: season
with surveyed as not materialized (
    select
        *,
        count(stream) over same_species as streams,
        bool_or(stream_life is not null) over same_species as is_wanted
    from survey_curve
    window same_species as (partition by site, year, species)
),

waters as (
    select
        site,
        year,
        species,
        count(stream) as streams,
        list(stream) as names
    from survey_curve
    group by all
),

summed as (
    select
        site,
        year,
        json_extract_string(settings, '$.escapement.sum[*].studies[*]') as members
    from season
),

estimate as (
    select * from study_choice

    union all by name

    select
        study_expansion.*,
        'expanded' as method,
        case
            when
                (study_expansion.stream is not null and waters.streams > 1)
                or list_contains(summed.members, study_expansion.study) then 'stream'
            else 'run'
        end as covers,
        study_expansion.estimate is not null as preferred
    from study_expansion
    inner join summed using (site, year)
    left join waters using (site, year, species)

    union all by name

    select
        site,
        year,
        species,
        coalesce(surveyed.stream, 'surveys') as study,
        surveyed.stream_name as title,
        'auc' as method,
        surveyed.estimate,
        surveyed.se,
        surveyed.cv,
        surveyed.ci_low,
        surveyed.ci_high,
        case
            when
                (surveyed.stream is not null and surveyed.streams > 1)
                or list_contains(summed.members, surveyed.stream) then 'stream'
            else 'run'
        end as covers,
        true as preferred
    from surveyed
    inner join summed using (site, year)
    where surveyed.is_wanted
)

select
    site,
    year,
    species,
    study,
    estimate.method,
    estimate.estimate,
    estimate.se,
    estimate.cv,
    estimate.ci_low,
    estimate.ci_high,
    coalesce(study.title, estimate.title, estimate.study) as title,
    case
        when estimate.method = 'auc' and study.covers = 'stream' then 'stream'
        -- The surveys may show that a study's stream is one of several.
        when
            estimate.covers = 'run' and not study.covers_declared and waters.streams > 1
            and list_contains(waters.names, estimate.study) then 'stream'
        else estimate.covers
    end as covers,
    -- An expansion displaces its study area, and mark-recapture displaces a curve of that stream.
    row_number() over (
        partition by site, year, species, study
        order by
            estimate.preferred desc,
            estimate.estimate is null,
            estimate.covers = 'study_area',
            estimate.method = 'auc'
    ) = 1 as preferred,
    estimate.method in ('auc', 'expanded') or study.covers_declared as covers_declared
from estimate
left join study using (site, year, species, study)
left join waters using (site, year, species)
