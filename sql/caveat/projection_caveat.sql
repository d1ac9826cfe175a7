-- The caveats on each day's projection, from the records up to that day alone.
-- Grain: site, year, species, subject, code.
-- Stored: site
with days as (
    select
        site,
        year,
        species,
        date,
        coverage,
        cumulative,
        -- Constant through a gap, so it tells one from the next.
        count(*) filter (where coverage != 'missed') over in_order as days_counted,
        lag(total) over in_order as day_before,
        lead(total) over in_order as day_after
    from weir_day
    window in_order as (partition by site, year, species order by date)
),

-- Not weir_outage, whose second day after a gap may be later than the projection.
gaps as (
    select
        site,
        year,
        species,
        max(date) as end_date,
        count(*) as days,
        min(cumulative) as count_before,
        count(*) * list_avg([max(day_before), max(day_after)]) as hidden
    from days
    where coverage = 'missed'
    group by site, year, species, days_counted
),

-- As in count_caveat, with the projection standing in for the season's total.
gaps_so_far as (
    select
        site,
        year,
        species,
        fit.date,
        bool_or(
            gaps.days >= 7 or gaps.hidden is null
            or gaps.count_before / coalesce(fit.projected, fit.count_to_date) between 0.05 and 0.95
        ) or list_sum(list_sort(list(gaps.hidden))) > fit.count_to_date / 100 as gaps_matter
    from projection_fit as fit
    inner join gaps using (site, year, species)
    where gaps.end_date < fit.date and fit.count_to_date > 0
    group by site, year, species, fit.date, fit.count_to_date
),

rows_by_day as (
    select
        site,
        year,
        species,
        count,
        count_type,
        is_passage,
        variance,
        stage = 'adult'
        and (count_type = 'not_counted' or (count_type = 'counted' and count is null)) as is_blank,
        coalesce(end_date, date) as last_date,
        unnest(generate_series(date, coalesce(end_date, date), interval 1 day))::date as date
    from weir_record
),

recorded as (
    select
        site,
        year,
        species,
        date,
        bool_or(is_blank) and bool_or(is_passage and count is not null) as is_partial,
        sum(count) filter (where count_type = 'estimated' and variance is null and date = last_date)
            as estimated,
        bool_or(count is null or count = 0 or count_type = 'not_counted') as is_listed_empty
    from rows_by_day
    group by site, year, species, date
),

recorded_so_far as (
    select
        site,
        year,
        species,
        date,
        count(*) filter (where is_partial) over so_far as days_partial,
        sum(estimated) over so_far as estimated,
        bool_or(is_listed_empty) over so_far as lists_empty_days
    from recorded
    window so_far as (partition by site, year, species order by date)
),

starts as (
    select
        site,
        year,
        species,
        weir_span.first_date,
        median(overlap.early) as share_before,
        usually_missed(overlap.early) is not null as misses_much
    from weir_overlap as overlap
    inner join weir_span using (site, year, species)
    where overlap.other_year < overlap.year
    group by site, year, species, weir_span.first_date
),

judged as (
    select
        fit.*,
        setting.whole_run,
        setting.min_earlier_years,
        gaps_so_far.gaps_matter,
        recorded_so_far.days_partial,
        recorded_so_far.estimated,
        starts.first_date,
        starts.share_before,
        -- Early on, a small share of the run is a large share of the count.
        starts.misses_much or starts.share_before > greatest(fit.mean_share / 10, 0.02)
            as started_late,
        min(fit.mean_share) over last_days as share_lately,
        fit.count_to_date - min(fit.count_to_date) over last_days as fish_lately,
        if(fit.days_missed = 1, 'one day has', fit.days_missed || ' days have') as days_have,
        if(
            setting.absent_days = 'zero' or fit.days_missed < 3 or recorded_so_far.lists_empty_days,
            '', ' If the file leaves out days with no fish, set absent_days = "zero" under [weir].'
        ) as hint
    from projection_fit as fit
    inner join weir_setting as setting using (site, year)
    left join gaps_so_far using (site, year, species, date)
    left join starts using (site, year, species)
    asof left join recorded_so_far using (site, year, species, date)
    window last_days as (
        partition by fit.site, fit.year, fit.species
        order by fit.date range between interval 3 days preceding and current row
    )
),

-- A warning about the rows of one day says nothing of the days before it.
first_repeats as (
    select
        site,
        year,
        weir_daily.species,
        finding.check_name,
        min(weir_daily.date) as since
    from meta.finding
    inner join weir_daily using (site, year, source_file, source_line)
    where
        finding.table_name = 'weir_daily' and finding.waiver is null
        and finding.check_name in ('repeated_count', 'overlapping_counts')
        and finding.source_sheet is not distinct from weir_daily.source_sheet
    group by site, year, weir_daily.species, finding.check_name
),

rules as (
    -- While the zeros last, nothing shows whether fish will come again.
    select
        site,
        year,
        species,
        fit.date,
        'sudden_zeros' as code,
        format(
            'The count fell from {:,} or more a day to zeros on {}.',
            round(least_before)::bigint, strftime(start_date, '%-d %B')
        ) as detail
    from projection_fit as fit
    inner join weir_lull using (site, year, species)
    where
        fit.date >= start_date + 2 and least_before >= greatest(50, adults_before / 50)
        and (
            fit.date <= end_date
            or (
                fit.date >= end_date + 3
                and days * least(least_before, least_after) > count_to_date / 20
            )
        )

    union all by name

    select
        site,
        year,
        species,
        date,
        unnest([
            caveat_if(
                projected is null, 'no_estimate',
                case
                    when earlier_years < min_earlier_years
                        then format(
                            'Too few earlier years to project the run: it takes {} with daily '
                            || 'counts, and the site has {}. Counts cut short are not used.',
                            min_earlier_years, earlier_years
                        )
                    when mean_share < 0.05
                        then
                            'Too early to project the run: under 5% of it has usually passed by '
                            || 'this date.'
                    else 'No fish have passed, so there is nothing to project from.'
                end
            ),
            caveat_if(
                projected is not null and earlier_years < 9, 'few_earlier_years',
                format('The interval rests on only {} years.', earlier_years)
            ),
            caveat_if(
                projected is not null
                and count_to_date not between earlier_low_count / 2 and earlier_high_count * 2,
                'unlike_earlier_years',
                format(
                    'The count is {} of any earlier year by this date. If the run is on time, it '
                    || 'will end near {:,}.',
                    if(
                        count_to_date < earlier_low_count, 'under half the lowest',
                        'over twice the highest'
                    ),
                    round(projected_by_timing)::bigint
                )
            ),
            caveat_if(
                projected is not null and share_lately > 0.99 and fish_lately > count_to_date / 20,
                'run_goes_on',
                format(
                    'Earlier runs were over by now, but {} of this count came in the last three '
                    || 'days. The projection is probably too low.',
                    percent_of(fish_lately / nullif(count_to_date, 0))
                )
            ),
            caveat_if(
                not whole_run, 'part_of_run',
                'The weir counts only part of the run, so its count is not set against a goal.'
            ),
            caveat_if(
                started_late and count_to_date > 0, 'started_late',
                format(
                    'In earlier years {} of the run came before {}, when this count began.',
                    percent_of(share_before), strftime(first_date, '%-d %B')
                )
            ),
            caveat_if(
                gaps_matter, 'days_missed',
                format('The count so far is a minimum: {} no count.{}', days_have, hint)
            ),
            caveat_if(
                not gaps_matter, 'quiet_days_missed',
                format('When few fish were running, {} no count.', days_have)
            ),
            caveat_if(
                days_partial > 0 and count_to_date > 0, 'days_partial',
                format('Days counted only in part so far: {}.', days_partial)
            ),
            caveat_if(
                estimated > 0,
                if(estimated > count_to_date / 4, 'much_estimated', 'crew_estimated'),
                format(
                    'The count includes {} that the crew estimated.',
                    number_of(estimated, 'fish', 'fish')
                )
            )
        ], max_depth := 2)
    from judged

    union all

    select
        fit.site,
        fit.year,
        fit.species,
        fit.date,
        warning.code,
        warning.detail
    from projection_fit as fit
    inner join open_warning as warning
        on
            fit.site = warning.site and fit.year = warning.year
            and fit.species = coalesce(warning.species, fit.species)
    left join first_repeats
        on
            warning.site = first_repeats.site and warning.year = first_repeats.year
            and warning.species = first_repeats.species
            and warning.check_name = first_repeats.check_name
    where warning.table_name = 'weir_daily' and fit.date >= coalesce(first_repeats.since, fit.date)
),

found as (
    select
        * exclude (date),
        'projection' as figure,
        'weir' as study,
        date::varchar as subject
    from rules
)

select * from weighed('found')
