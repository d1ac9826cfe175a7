-- The caveats on each percentile goal: why the approach does not apply, or what is in doubt.
-- Grain: site, year, species, code, from_year, from_figure.
with used as (
    select review_year.* from review_year
    inner join percentile_range using (site, year, species)
    where percentile_range.applies and review_year.in_review
),

doubts as (
    select
        used.site,
        used.year,
        used.species,
        'percentile_goal' as figure,
        null::varchar as subject,
        doubt.* exclude (site, year, species)
    from used
    inner join return_doubt as doubt
        on used.site = doubt.site and used.species = doubt.species and used.brood_year = doubt.year
    where
        used.spawners is not null and (
            doubt.part in ('escapement', 'spawners')
            -- The harvest and the returns decide whether the approach applies.
            or (doubt.from_figure = 'annual_record' and doubt.part <> 'age')
        )
),

series as (
    select
        site,
        year,
        species,
        list(brood_year order by brood_year) filter (is_minimum) as short_years,
        list(brood_year order by brood_year) filter (is_zero) as zero_years,
        methods_mixed(if(spawners is null, null, escapement_method)) as mixed
    from used
    group by all
),

found as (
    select * from passed_on_once('doubts')

    union all by name

    select
        site,
        year,
        species,
        'percentile_goal' as figure,
        unnest([
            caveat_if(
                too_few, 'no_estimate',
                format('The percentile approach needs 5 years of spawners, and has {}.', years)
            ),
            caveat_if(
                too_harvested, 'harvest_too_high',
                format(
                    'The percentile approach does not apply, since the mean harvest rate{} is 40% '
                    || 'or more.', if(confidential, '', ', at ' || percent_of(harvest_rate) || ',')
                )
            ),
            caveat_if(
                too_alike, 'counts_too_alike',
                format(
                    'The percentile approach does not apply, since the contrast of these aerial or '
                    || 'foot counts, at {:.1f}, is 4 or less.', contrast
                )
            ),
            caveat_if(
                applies and years < 10, 'few_years',
                format('The percentiles rest on only {} years.', years)
            ),
            caveat_if(
                applies and count_kind is null and (contrast > 4 and contrast <= 8) is not true,
                'count_kind_unknown',
                'The records do not say how the fish were counted. ' || if(
                    contrast <= 4,
                    'With so little contrast the approach is not for aerial or foot counts.',
                    'The percentiles are those for aerial or foot counts; a weir or tower would '
                    || 'take the 15th and 65th.'
                )
            ),
            caveat_if(
                applies and not rate_is_known, 'harvest_rate_unknown',
                'The harvest is not known for most years, and the approach holds only where under '
                || '40% of the run is caught.'
            ),
            caveat_if(
                short_years is not null, 'minimum_left_out',
                format(
                    'The escapement of {} is left out, since it is only a minimum.',
                    in_words(short_years)
                )
            ),
            caveat_if(
                zero_years is not null, 'published_as_zero',
                format(
                    'The escapement of {} is left out, since 0 may mean that no count was made.',
                    in_words(zero_years)
                )
            ),
            caveat_if(mixed is not null, 'methods_mixed', mixed)
        ], max_depth := 2)
    from percentile_range
    left join series using (site, year, species)
)

select * from weighed('found')
