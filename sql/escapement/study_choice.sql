-- Which of a study's estimates stands for it: the one that season.toml names, then the sum of
-- declared length strata, then Darroch's where it is sound and the strata may not be pooled, then
-- the stream-life estimate where it is sound, and otherwise the one that the design is named for.
-- Streams that are summed take the stream-life estimate all together or not at all.
-- Grain: site, year, species, study, method.
-- Stored: season
-- Column preferred: True for the estimate that stands for the study, before any expansion.
-- Column wanted: The method that would stand for the study had it given an estimate.
with judged as (
    select
        study_result.* exclude (caveats),
        status_of(caveat) = 'ok' as is_sound
    from study_result
    left join method_caveat as caveat using (site, year, species, study, method)
    group by all
),

open_study as (
    select
        judged.*,
        study.method as declared,
        study.covers,
        if(study.covers = 'stream', '', study) as summed_with,
        judged.method in ('jolly_seber', 'petersen_jolly_seber') and study.method is null
        and judged.estimate is not null
        and not bool_or(judged.method = 'stream_life' and judged.is_sound)
            over (partition by site, year, species, study) as lacks_stream_life
    from judged
    inner join study using (site, year, species, study)
),

ranked as (
    select
        open_study.*,
        case
            when method = declared then 1
            when method = 'sum' then 2
            when method = 'darroch' and is_sound and not tests.pooling_ok then 3
            when method = 'stream_life'
                then if(is_sound and not bool_or(lacks_stream_life) over same_sum, 3, 5)
            when method in ('darroch', 'popan') then 6
            else 4
        end as standing
    from open_study
    left join two_sample_fit using (site, year, species, study)
    window same_sum as (partition by site, year, species, summed_with)
)

select
    site,
    year,
    species,
    study,
    method,
    estimate,
    se,
    se / nullif(estimate, 0) as cv,
    ci_low,
    ci_high,
    covers,
    row_number() over (same_study order by estimate is null, standing) = 1 as preferred,
    arg_min(method, standing) over same_study as wanted
from ranked
window same_study as (partition by site, year, species, study)
