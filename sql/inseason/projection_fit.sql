-- The season's weir count projected from each day with a count. The fish still to come are forecast
-- twice: by timing, from the count and the mean share of earlier runs that had passed, and by size,
-- from what came after that date in earlier years. The two are averaged as logarithms, each
-- weighted by the other's squared error in the earlier years, but timing weighs at least the mean
-- share. The 80% interval is Student's t on the errors of that blend.
-- Grain: site, year, species, date.
-- Stored: site
-- Column days_missed: Days without a count between the first count and this one.
-- Column earlier_low_count: Lowest count of an earlier year by the day of the count.
-- Column earlier_high_count: Highest count of an earlier year by the day of the count.
with pairs as (
    select
        days.*,
        earlier.earlier_year,
        earlier.total,
        share_passed(
            earlier.shares, earlier.first_date, days.date, days.year - earlier.earlier_year
        ) as share
    from weir_to_date as days
    left join earlier_run as earlier
        on
            days.site = earlier.site and days.year = earlier.year
            and days.species = earlier.species and days.date > earlier.last_date
),

-- Latest year first, so that not even the last digit depends on the order of the rows.
gathered as (
    select
        site,
        year,
        species,
        date,
        next_date,
        count_to_date,
        days_missed,
        count(share) as earlier_years,
        list_reverse_sort(
            list(struct_pack(earlier_year, share, total)) filter (where share is not null)
        ) as runs
    from pairs
    group by site, year, species, date, next_date, count_to_date, days_missed
),

history as (
    select
        gathered.* exclude (runs),
        gathered.earlier_years >= setting.min_earlier_years as has_years,
        list_transform(gathered.runs, lambda run: run['share']) as shares,
        list_transform(gathered.runs, lambda run: run['share'] * run['total']) as counts,
        list_avg(shares) as mean_share,
        -- Added before each logarithm, so that a few stragglers do not weigh as much as a run.
        0.02 * exp(list_avg(list_transform(gathered.runs, lambda run: ln(run['total'])))) as pad,
        list_transform(gathered.runs, lambda run: (1 - run['share']) * run['total']) as rests,
        -- Half a fish on each side keeps a share of 0 or 1 finite.
        list_transform(
            gathered.runs,
            lambda run: ln(
                (run['share'] * run['total'] + 0.5) / ((1 - run['share']) * run['total'] + 0.5)
            )
        ) as logits
    from gathered
    inner join weir_setting as setting using (site, year)
),

-- From here on, fish still to come are logarithms.
logged as (
    select
        *,
        list_transform(rests, lambda rest: ln(rest + pad)) as came,
        generate_series(1, earlier_years) as each_year,
        if(
            has_years and mean_share >= 0.05 and count_to_date > 0, 1 / mean_share - 1, null
        ) as to_come_per_fish
    from history
),

forecasts as (
    select
        *,
        ln(count_to_date * to_come_per_fish + pad) as by_timing,
        -- Runs come in spells: the latest year weighs 1, the one before 1/2, the next 1/3.
        list_sum(list_transform(each_year, lambda i: came[i] / i))
        / list_sum(list_transform(each_year, lambda i: 1 / i)) as by_size
    from logged
),

hindcasts as (
    select
        *,
        list_transform(each_year, lambda i: ln(counts[i] * to_come_per_fish + pad) - came[i])
            as timing_errors,
        list_transform(came, lambda rest: by_size - rest) as size_errors
    from forecasts
),

-- The 1e-12 shares the weight evenly where neither forecast has ever erred.
weighted as (
    select
        *,
        list_sum(list_transform(timing_errors, lambda miss: miss * miss)) + 1e-12 as timing_squares,
        list_sum(list_transform(size_errors, lambda miss: miss * miss)) + 1e-12 as size_squares,
        if(
            by_timing is null, null,
            greatest(size_squares / (timing_squares + size_squares), mean_share)
        ) as timing_weight
    from hindcasts
),

blended as (
    select
        *,
        timing_weight * by_timing + (1 - timing_weight) * by_size as blend,
        list_sum(list_transform(each_year, lambda i: pow(
            timing_weight * timing_errors[i] + (1 - timing_weight) * size_errors[i], 2
        ))) + 1e-12 as blend_squares,
        list_sum(list_transform(each_year, lambda i: pow(timing_errors[i] - size_errors[i], 2)))
        + 1e-12 as gap_squares,
        -- The size and the weight each use up a year.
        blend_squares / nullif(earlier_years - 2, 0) as error_variance,
        -- As for the slope of a regression, but a weight between 0 and 1 cannot vary by over 1/4.
        least(error_variance / gap_squares, 0.25) as weight_variance,
        t_multiplier(0.8, earlier_years - 2) * sqrt(
            error_variance * (1 + 1 / nullif(earlier_years, 0))
            + weight_variance * pow(by_timing - by_size, 2)
        ) as margin
    from weighted
),

-- This year's share: from 9 years by their ranks, at (years + 1) / 10 from each end, and with fewer
-- by Student's t on the logit.
share_limits as (
    select
        *,
        list_sort(shares) as ranked,
        (earlier_years + 1) // 10 as place,
        (earlier_years + 1) % 10 / 10 as inward,
        list_stddev_samp(logits) * sqrt(1 + 1 / nullif(earlier_years, 0))
        * t_multiplier(0.8, earlier_years - 1) as logit_margin,
        if(
            place = 0, 1 / (1 + exp(logit_margin - list_avg(logits))),
            ranked[place] * (1 - inward) + ranked[place + 1] * inward
        ) as low_share,
        if(
            place = 0, 1 / (1 + exp(-logit_margin - list_avg(logits))),
            ranked[-place] * (1 - inward) + ranked[-place - 1] * inward
        ) as high_share,
        -- Rounded, since exp does not quite undo ln.
        list_transform(
            [blend, blend - margin, blend + margin, by_size],
            lambda rest: if(blend is null, null, greatest(round(exp(rest) - pad, 6), 0))
        ) as to_come
    from blended
)

select
    site,
    year,
    species,
    date,
    next_date,
    count_to_date,
    days_missed,
    earlier_years,
    mean_share,
    if(has_years, least(low_share, mean_share), null) as low_share,
    if(has_years, greatest(high_share, mean_share), null) as high_share,
    list_avg(counts) as earlier_mean_count,
    list_min(counts) as earlier_low_count,
    list_max(counts) as earlier_high_count,
    count_to_date + to_come[1] as projected,
    count_to_date + to_come[2] as projected_low,
    count_to_date + to_come[3] as projected_high,
    count_to_date * (1 + to_come_per_fish) as projected_by_timing,
    count_to_date + to_come[4] as projected_by_size,
    timing_weight
from share_limits
