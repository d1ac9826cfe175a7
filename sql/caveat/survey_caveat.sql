-- The caveats on each stream's area under the curve.
-- Grain: site, year, species, study, code.
-- Stored: season
with rules as (
    select
        site,
        year,
        species,
        stream,
        'no_estimate' as code,
        if(
            stream_life is null,
            'Area under the curve needs a stream_life under [survey] in season.toml.',
            'Area under the curve needs two or more counts of live fish.'
        ) as detail
    from survey_curve
    where estimate is null

    union all

    select
        site,
        year,
        species,
        stream,
        unnest([
            caveat_if(
                surveys < 4, 'few_surveys',
                format('With only {} surveys the curve is rough.', surveys)
            ),
            caveat_if(
                greatest(first_live, last_live) > peak_live / 4, 'surveys_miss_an_end',
                'The first or last count is over a quarter of the peak, so the surveys missed part '
                || 'of the run.'
            ),
            caveat_if(
                longest_gap > stream_life, 'survey_gap',
                format(
                    'The longest gap between surveys is {} days, more than the stream life, so '
                    || 'fish may have come and died unseen.', longest_gap
                )
            ),
            caveat_if(
                is_peak, 'peak_given',
                'The curve gives fewer fish than the peak did, so the peak is given.'
            ),
            caveat_if(
                not efficiency_given, 'efficiency_unknown',
                'With no observer efficiency given, the estimate counts only fish seen.'
            ),
            caveat_if(
                first_live + last_live > 0, 'curve_assumptions',
                if(
                    tail_fish_days = 0,
                    'Nothing is added before the first count or after the last.',
                    'The curve reaches zero one stream life beyond the first and last counts.'
                )
            ),
            caveat_if(
                true, 'curve_assumptions',
                if(
                    se is null,
                    'There is no SE without one for stream life or observer efficiency.',
                    'The SE leaves out the error of the counts and of joining them by straight '
                    || 'lines.'
                )
            )
        ], max_depth := 2)
    from survey_curve
    where estimate is not null

    union all

    select
        site,
        year,
        survey_curve.species,
        survey_curve.stream,
        warning.code,
        warning.detail
    from survey_curve
    inner join open_warning as warning using (site, year)
    where warning.table_name = 'visual_survey' and survey_curve.estimate is not null
),

found as (
    select
        *,
        'escapement_estimate' as figure,
        coalesce(stream, 'surveys') as study,
        'auc' as method
    from rules
)

select * from weighed('found')
