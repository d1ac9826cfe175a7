-- A station's passage on each day, expanded from its watches. A shift, or a day that has none, is a
-- systematic sample of its periods, with the variance (1 - f) n^2 s^2 / m, where s^2 is half the
-- mean square of successive differences (Wolter 1985). Shifts are a sample of the day's shifts. A
-- part day is divided by the share of the fish that its periods usually carry, and its variance
-- is that of a whole day, plus the error of treating the whole days so.
-- Grain: site, year, species, stage, station, date.
-- Stored: season
-- Column date: The count day.
-- Column fish: Net fish seen in the watches that were used.
-- Column minutes: Minutes watched in those.
-- Column share_seen: Share of a day's fish that the watched periods usually carry.
-- Column is_complete: True where every period of the day has a count.
-- Column estimate: Passage; NULL where too little of the day was watched.
-- Column jacks: The jacks among it.
-- Column variance: Its variance; NULL where a single count cannot give one.
with pattern as (
    select
        *,
        count(*) over same_shift as shift_periods,
        sum(share order by period) over same_shift as shift_share,
        count(distinct shift) over same_station as shifts,
        sum(period_minutes) over same_station as minutes_covered
    from passage_pattern
    window
        same_station as (partition by site, year, species, stage, station),
        same_shift as (partition by site, year, species, stage, station, shift)
),

-- In a shift, a difference across a gap is left out and the divisor stays.
differences as (
    select
        own.* exclude (expansion, shift),
        pattern.* exclude (site, year, species, stage, station, period, period_minutes),
        if(
            shifts = 1 or lag(period) over in_order = period - 1,
            estimate - lag(estimate) over in_order, null
        ) as step
    from passage_period as own
    inner join pattern using (site, year, species, stage, station, period)
    where own.fish is not null
    window in_order as (
        partition by site, year, species, stage, station, date, pattern.shift order by period
    )
),

shift_sums as (
    select
        site,
        year,
        species,
        stage,
        station,
        date,
        shift,
        shifts,
        periods,
        shift_periods,
        shift_share,
        minutes_covered,
        count(*) as counts,
        sum(fish order by period) as seen,
        sum(minutes order by period) as watched,
        sum(share order by period) as share_watched,
        shift_share / nullif(share_watched, 0) as expansion,
        sum(estimate order by period) * expansion as passed,
        sum(jack_estimate order by period) * expansion as jacks_passed,
        greatest(1 - watched / (avg(period_minutes) * shift_periods), 0) as unwatched,
        case
            when unwatched = 0 then 0
            else
                unwatched * counts * expansion * expansion
                * coalesce(sum(step * step order by period), 0) / nullif(2 * (counts - 1), 0)
        end as within,
        list(whole_days order by period) filter (has_pattern) as trials
    from differences
    group by
        site, year, species, stage, station, date, shift, shifts, periods, shift_periods,
        shift_share, minutes_covered
),

days as (
    select
        site,
        year,
        species,
        stage,
        station,
        date,
        sum(seen order by shift) as fish,
        sum(watched order by shift) as minutes,
        sum(share_watched order by shift) as share_seen,
        sum(counts) = max(periods) as is_complete,
        if(
            shifts = 1, share_seen >= min_share_seen - 1e-9,
            count(*) >= least(min_shifts_per_day, shifts)
        ) as is_enough,
        -- Periods that were never watched take the mean rate of the others.
        day_minutes / minutes_covered / sum(shift_share order by shift) as scale,
        if(minutes >= day_minutes, fish, scale * sum(passed order by shift)) as total,
        scale * sum(jacks_passed order by shift) as jack_total,
        count(*) / shifts as shifts_sampled,
        case
            when minutes >= day_minutes then 0
            when count(within) = count(*) then scale * scale * (
                shifts_sampled * sum(within order by shift)
                + (1 - shifts_sampled) * count(*) * pow(avg(shift_share), 2)
                * if(shifts_sampled = 1, 0, var_samp(passed / shift_share order by shift))
            )
        end as sampling_variance,
        any_value(trials) filter (counts < shift_periods) as trials
    from shift_sums
    inner join passage_setting using (site, year)
    where shifts = 1 or counts >= least(min_counts_per_shift, shift_periods)
    group by
        site, year, species, stage, station, date, shifts, minutes_covered, day_minutes,
        min_share_seen, min_shifts_per_day
),

whole as (
    select
        site,
        year,
        species,
        stage,
        station,
        column_sums(list(whole_days order by period)) as totals
    from passage_pattern
    where has_pattern
    group by all
),

-- Every part day leans on one pattern, so its error counts for more where whole days are few.
tried as (
    select
        days.*,
        column_sums(trials) as parts,
        list_sum(list_transform(
            range(1, len(parts) + 1), lambda own: pow(parts[own] / share_seen - totals[own], 2)
        )) / list_dot_product(totals, totals) * (
            1 + count(trials) over (partition by site, year, species, stage, station) / len(totals)
        ) as pattern_error,
        list_avg([
            pow(total - lag(total) over in_order, 2), pow(total - lead(total) over in_order, 2)
        ]) / 2 as between_days
    from days
    left join whole using (site, year, species, stage, station)
    where is_enough
    window in_order as (partition by site, year, species, stage, station order by date)
),

watched_days as (
    select distinct
        site,
        year,
        species,
        stage,
        station,
        date
    from passage_period
)

select
    site,
    year,
    species,
    stage,
    station,
    date,
    days.fish,
    days.minutes,
    days.share_seen,
    coalesce(days.is_complete, false) as is_complete,
    tried.total as estimate,
    tried.jack_total as jacks,
    coalesce(
        tried.sampling_variance * tried.share_seen + tried.total * tried.total * pattern_error,
        tried.sampling_variance,
        between_days
    ) as variance,
    sqrt(variance) as se
from watched_days
left join days using (site, year, species, stage, station, date)
left join tried using (site, year, species, stage, station, date)
