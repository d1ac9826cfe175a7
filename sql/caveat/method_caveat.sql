-- The caveats on each mark-recapture estimate: its estimator's, its study's, and those of the tests
-- of its assumptions.
-- Grain: site, year, species, study, method, code.
-- Stored: season
with selective as (
    select
        site,
        year,
        species,
        study,
        max(split_length) filter (phase_tested = 'recovery') as split_length
    from size_selectivity
    group by all
    having count(phase_tested) filter (differ) = 2
),

spans as (
    select
        site,
        year,
        species,
        study,
        max(end_date) - min(date) + 1 as days_sampled
    from study_event
    group by all
),

of_estimators as (
    select
        site,
        year,
        species,
        study,
        method,
        unnest(caveats, max_depth := 2)
    from study_result
),

coded as (
    select
        *,
        list_transform(caveats, lambda own: own['code']) as codes
    from study_result
),

of_lengths as (
    select
        site,
        year,
        species,
        study,
        label,
        unnest(caveats) as own
    from length_stratum
    where declared
),

rules as (
    -- The estimator cannot know that every pooling has been tried.
    select
        of_estimators.* replace (
            if(
                len(poolings) > 0, detail,
                replace(detail, ' Pooling adjacent marking strata may help.', '')
            ) as detail
        )
    from of_estimators
    left join two_sample_fit using (site, year, species, study)

    union all by name

    select
        site,
        year,
        species,
        study,
        'sum' as method,
        own['code'] as code,
        format('Fish {}: {}', label, own['detail']) as detail
    from of_lengths

    union all by name

    select
        site,
        year,
        species,
        study,
        'sum' as method,
        'sum_of_parts' as code,
        format(
            'The sum of Petersen estimates for fish {}.', in_words(list(label order by stratum))
        ) as detail
    from length_stratum
    where declared
    group by all

    union all by name

    select
        site,
        year,
        species,
        study,
        study_result.method,
        unnest([
            caveat_if(
                study_result.method = 'petersen' and not tests.pooling_ok, 'pooling_fails',
                'Both consistency tests fail, so the pooled estimate may be badly biased.'
            ),
            caveat_if(
                study_result.method = 'petersen' and split_length is not null, 'size_selective',
                format(
                    'Both samples were size-selective, so the pooled estimate may be biased; '
                    || 'length_strata = [{:g}] in season.toml estimates the sizes apart.',
                    split_length
                )
            ),
            caveat_if(
                study_result.method = 'schnabel' and estimate is not null and days_sampled > 7,
                'closure_doubtful',
                format(
                    'The samples span {} days, and the estimate assumes that no fish came or died '
                    || 'in that time.', days_sampled
                )
            ),
            caveat_if(
                study_result.method = 'popan' and estimate is not null and intervals is null,
                'events_undated',
                'The events have no dates of their own and are taken to be evenly spaced.'
            )
        ], max_depth := 2)
    from study_result
    left join two_sample_fit using (site, year, species, study)
    left join selective using (site, year, species, study)
    left join spans using (site, year, species, study)
    left join open_population_fit using (site, year, species, study)

    union all by name

    -- What one method finds of a study's fish holds for the others that count them alike.
    select
        site,
        year,
        species,
        study,
        own.method,
        unnest([
            caveat_if(
                own.method = 'popan' and list_contains(life.codes, 'still_arriving')
                and not list_contains(own.codes, 'still_arriving'),
                'still_arriving', 'The stream-life model finds that fish were still arriving.'
            ),
            caveat_if(
                own.method <> 'popan' and own.estimate > greatest(life.ci_high, 1.1 * life.estimate)
                and not list_contains(own.codes, 'survival_falls'),
                'survival_falls',
                'The fish seem to die of age: the stream-life estimate is significantly lower.'
            )
        ], max_depth := 2)
    from coded as own
    inner join coded as life using (site, year, species, study)
    where life.method = 'stream_life' and own.estimate is not null

    union all by name

    select
        study_problem.* exclude (problem, fish),
        study_result.method
    from study_result
    inner join study_problem using (site, year, species, study)

    union all by name

    select
        site,
        year,
        study_result.species,
        study_result.study,
        study_result.method,
        warning.code,
        warning.detail
    from study_result
    inner join open_warning as warning using (site, year)
    where
        warning.table_name = 'capture_event'
        and coalesce(warning.species = study_result.species, true)
        and coalesce(warning.study = study_result.study, true)
),

found as (
    select
        * exclude (level),
        'escapement_estimate' as figure
    from rules
)

select * from weighed('found')
