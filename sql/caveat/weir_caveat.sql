-- The caveats on each weir count, and on the count with its missed days filled. Filling answers
-- only the doubts about the days that it fills.
-- Grain: site, year, species, method, code.
-- Stored: site
with outages as (
    select
        site,
        year,
        species,
        sum(days) filter (filled is null) as days_unfilled,
        coalesce(sum(days) filter (filled is not null), 0) as days_filled,
        bool_or(filled is not null and trials < 10) as error_is_rough
    from weir_outage
    group by all
),

fills as (
    select
        weir_fill.*,
        outages.days_unfilled,
        outages.days_filled,
        outages.error_is_rough,
        weir_setting.min_earlier_years,
        weir_setting.fill_tails and weir_fill.earlier_years is null as tails_refused
    from weir_fill
    inner join weir_setting using (site, year)
    left join outages using (site, year, species)
),

-- A species whose run is over is not provisional, unless season.toml says that all is.
provisional as (
    select
        site,
        year,
        species
    from weir_span
    inner join season_progress using (site, year)
    left join unfinished_count using (site, year, species)
    where season_progress.under_way and (season_progress.declared or code is not null)
),

on_count as (
    select * from span_caveat
    union all by name
    select * from sampling_caveat
    union all by name
    select
        *,
        'season_under_way' as code
    from provisional
    union all by name
    select
        site,
        year,
        weir_season.species,
        warning.code,
        warning.detail
    from weir_season
    inner join open_warning as warning using (site, year)
    where
        warning.table_name in ('weir_daily', 'passage_count')
        and coalesce(warning.species, weir_season.species) = weir_season.species
),

on_either as (
    select
        on_count.* exclude (method),
        weir_season.count_method as method
    from on_count
    inner join weir_season using (site, year, species)

    union all by name

    select
        on_count.* exclude (method),
        'expanded' as method
    from on_count
    inner join fills using (site, year, species)
    where
        case
            when code in ('days_missed', 'quiet_days_missed') then false
            when code = 'much_missed' then fills.days_unfilled > fills.days_filled
            when
                code in (
                    'started_late', 'stopped_early', 'ends_not_counted', 'short_count',
                    'single_count'
                )
                then fills.earlier_years is null
            else true
        end

    union all by name

    select
        site,
        year,
        species,
        'expanded' as method,
        unnest([
            caveat_if(
                days_unfilled > 0, 'days_unfilled',
                format('Missed days left unfilled: {}, so the estimate is too low.', days_unfilled)
            ),
            caveat_if(
                tails_refused, 'tails_not_filled',
                'The tails are not expanded: ' || if(
                    years_known < min_earlier_years,
                    format(
                        'that needs {} earlier years, and the site has {} with a whole count.',
                        min_earlier_years, years_known
                    ),
                    'the weir covered a tenth of a usual run or less.'
                )
            ),
            caveat_if(
                filled > estimate / 4, 'much_filled',
                format('Of the estimate, {} is filled.', percent_of(filled / estimate))
            ),
            caveat_if(
                error_is_rough, 'se_understated',
                'The error of an outage rests on its neighboring days alone.'
            ),
            caveat_if(
                true, 'days_filled',
                format(
                    'To {:,} fish recorded, {:,} are added for outages and {:,} for the tails of '
                    || 'the run.', round(total)::bigint, round(outage_fill)::bigint,
                    round(early_fill + late_fill)::bigint
                )
            )
        ], max_depth := 2)
    from fills
),

unfilled as (
    select * from fills
    where filled = 0
),

wanting as (
    select
        * replace (
            case
                when code in ('days_missed', 'much_missed') then 'days_unfilled'
                when code in ('started_late', 'stopped_early') then 'tails_not_filled'
            end as code
        )
    from span_caveat
    where level = 'caution'
),

-- Where nothing could be filled the count stands, and says why.
refused as (
    select on_either.* replace (weir_season.count_method as method) from on_either
    inner join weir_season using (site, year, species)
    semi join unfilled using (site, year, species)
    semi join wanting using (site, year, species, code)
),

found as (
    select * replace ('escapement_estimate' as figure, 'weir' as study)
    from (
        select * from on_either
        union all by name
        select * from refused
    ) as every_rule
)

select * from weighed('found')
