-- Every estimate of escapement: the weir's, each study's, each surveyed stream's and their sums.
-- Rows are rivals or parts of one another, so never add them; official_escapement picks one.
-- Grain: site, year, species, study, method.
-- Column study: Name of the study, sum or surveyed stream; weir for the weir's figures.
select * exclude (covers_declared) from spawner_estimate

union all by name

select
    * exclude (studies, has_curve, popan_estimate, popan_se, popan_status),
    'sum' as method,
    study as title,
    true as preferred
from stream_sum

union all by name

select
    site,
    year,
    species,
    'weir' as study,
    'weir_count' as method,
    weir_season.total as estimate,
    case
        when weir_season.total is null then 'not_estimable'
        when
            not weir_season.whole_run or weir_season.ended_early
            or weir_season.days_missed + weir_season.days_partial + weir_season.days_beyond > 0
            then 'caution'
        else 'ok'
    end as status,
    case
        when weir_season.total is null then 'No upstream passage was counted.'
        else nullif(concat_ws(
            ' ',
            if(weir_season.whole_run, null, 'Only part of the run passes the trap.'),
            case
                when weir_season.days_missed > 0
                    then format(
                        'It is a minimum: {} no count.',
                        if(
                            weir_season.days_missed = 1,
                            'one day has', weir_season.days_missed || ' days have'
                        )
                    )
            end,
            'Days counted only in part: ' || nullif(weir_season.days_partial, 0) || '.',
            'Days not counted at the start or end, while fish were running: '
            || nullif(weir_season.days_beyond, 0) || '.',
            case
                when weir_season.ended_early
                    then 'More may have come: over a tenth passed in the last week of counting.'
            end,
            case
                when weir_season.estimated > 0
                    then format(
                        'It includes {:,} fish that the crew estimated.',
                        round(weir_season.estimated)::bigint
                    )
            end
        ), '')
    end as note,
    'weir' as title,
    if(weir_season.whole_run, 'run', 'part') as covers,
    not coalesce(weir_expanded.estimate > weir_season.total, false) as preferred
from weir_season
left join weir_expanded using (site, year, species)

union all by name

select
    site,
    year,
    species,
    'weir' as study,
    'expanded' as method,
    weir_expanded.estimate,
    weir_expanded.se,
    weir_expanded.cv,
    weir_expanded.ci_low,
    weir_expanded.ci_high,
    weir_expanded.status,
    weir_expanded.note,
    'weir' as title,
    if(weir_setting.whole_run, 'run', 'part') as covers,
    coalesce(weir_expanded.estimate > weir_expanded.total, false) as preferred
from weir_expanded
inner join weir_setting using (site, year)
