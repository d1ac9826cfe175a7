-- Every mark-recapture estimate of each study, and which of them stands for it.
-- Grain: site, year, species, study, method.
-- Stored: season
-- Column preferred: True for the estimate that stands for the study, before any expansion.
with by_length as (
    select
        site,
        year,
        species,
        study,
        'sum' as method,
        if(count(estimate) = count(*), sum(estimate order by stratum), null) as total,
        sqrt(sum(se * se order by stratum)) as total_se,
        sqrt(sum(pow(estimate - ci_low, 2) order by stratum)) as below,
        sqrt(sum(pow(ci_high - estimate, 2) order by stratum)) as above,
        bool_or(status <> 'ok') as caution,
        concat_ws(
            ' ',
            'The sum of Petersen estimates for fish '
            || string_agg(label, ' and ' order by stratum) || '.',
            string_agg('Fish ' || label || ': ' || note, ' ' order by stratum)
        ) as note
    from length_stratum
    where declared
    group by site, year, species, study
),

estimate as (
    select
        *,
        'petersen' as method
    from petersen_estimate

    union all by name
    select
        *,
        'darroch' as method
    from darroch_estimate

    union all by name
    select
        *,
        'jolly_seber' as method
    from jolly_seber_estimate

    union all by name
    select
        *,
        'popan' as method
    from popan_estimate

    union all by name
    select
        *,
        'petersen_jolly_seber' as method
    from trip_estimate

    union all by name
    select
        *,
        'schnabel' as method
    from schnabel_estimate

    union all by name
    select
        site,
        year,
        species,
        study,
        by_length.method,
        by_length.total as estimate,
        if(by_length.total is null, null, by_length.total_se) as se,
        by_length.total - by_length.below as ci_low,
        by_length.total + by_length.above as ci_high,
        case
            when by_length.total is null then 'not_estimable'
            when by_length.caution or study_caution.caution then 'caution'
            else 'ok'
        end as status,
        concat_ws(' ', by_length.note, study_caution.note) as note
    from by_length
    left join study_caution using (site, year, species, study)
),

ranked as (
    select
        estimate.*,
        study.covers,
        case
            when estimate.method = study.method then 1
            when estimate.method = 'sum' then 2
            when
                estimate.method = 'darroch' and estimate.status = 'ok'
                and bool_or(not estimate.pooling_ok) over (partition by site, year, species, study)
                then 3
            when estimate.method not in ('darroch', 'popan') then 4
            else 5
        end as standing
    from estimate
    inner join study using (site, year, species, study)
),

chosen as (
    select
        *,
        row_number() over (same_study order by estimate is null, standing) = 1 as preferred,
        arg_min(method, standing) over same_study as wanted,
        nullif(concat_ws(
            ' ',
            case
                when preferred and method <> wanted
                    then format('It stands for the study because the {} estimate failed.', wanted)
            end,
            case
                when preferred and method = 'popan' and estimate is not null
                    then 'It is short of the run by the fish that came and died between events.'
            end
        ), '') as cautions
    from ranked
    window same_study as (partition by site, year, species, study)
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
    if(cautions is null, status, 'caution') as status,
    nullif(concat_ws(' ', cautions, note), '') as note,
    covers,
    preferred
from chosen
