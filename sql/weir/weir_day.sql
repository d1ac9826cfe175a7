-- Upstream passage on every day from the first count to the last. Rows for one day add up.
-- A missed day is unknown, and so is each day of a tally, whose fish join the cumulative count on
-- its last day.
-- Grain: site, year, species, date.
-- Stored: season
-- Column se: Standard error of the day's passage; NULL for a census.
with spans as (
    select
        site,
        year,
        species,
        min(date) as first_date,
        max(coalesce(end_date, date)) as last_date,
        min(min(date)) over (partition by site, year) as weir_in,
        max(max(coalesce(end_date, date))) over (partition by site, year) as weir_out
    from weir_record
    where is_passage and count is not null
    group by site, year, species
),

-- Where zero days are left out, every species was watched for as long as the weir was in.
calendar as (
    select
        spans.site,
        spans.year,
        spans.species,
        setting.absent_days = 'zero' as absent_is_zero,
        unnest(generate_series(
            if(absent_is_zero, spans.weir_in, spans.first_date),
            if(absent_is_zero, spans.weir_out, spans.last_date),
            interval 1 day
        ))::date as date
    from spans
    inner join weir_setting as setting on spans.site = setting.site and spans.year = setting.year
),

days_covered as (
    select
        site,
        year,
        species,
        stage,
        count_type,
        marked,
        variance,
        if(count_type = 'not_counted', null, count) as fish,
        date as first_date,
        coalesce(end_date, date) as last_date,
        unnest(generate_series(date, coalesce(end_date, date), interval 1 day))::date as day
    from weir_record
    where is_passage or count_type = 'not_counted'
),

recorded as (
    select
        site,
        year,
        species,
        day,
        count(fish) > 0 as has_count,
        bool_or(fish <> 0 and last_date > first_date) as in_tally,
        bool_or(fish <> 0 and last_date > day) as tally_goes_on,
        sum(fish) filter (where day = last_date and count_type = 'counted') as counted,
        sum(fish) filter (where day = last_date and count_type = 'estimated') as estimated,
        sum(fish order by fish) filter (where day = last_date and count_type = 'expanded')
            as expanded,
        sum(variance order by variance) filter (where day = last_date) as variance,
        sum(fish) filter (where day = last_date and stage = 'jack') as jacks,
        sum(marked) filter (where day = last_date and fish is not null) as marked
    from days_covered
    group by site, year, species, day
),

days as (
    select
        calendar.site,
        calendar.year,
        calendar.species,
        calendar.date,
        case
            when recorded.in_tally then 'tally'
            when recorded.has_count then 'counted'
            when not recorded.has_count or not calendar.absent_is_zero then 'missed'
            -- The day's only rows, for other species, say that nobody counted.
            when not bool_or(recorded.has_count) over same_day then 'missed'
            else 'absent'
        end as coverage,
        coalesce(recorded.tally_goes_on, false) as tally_goes_on,
        coalesce(recorded.counted, 0) as counted_fish,
        coalesce(recorded.estimated, 0) as estimated_fish,
        coalesce(recorded.jacks, 0) as jack_fish,
        recorded.marked as marked_fish,
        coalesce(recorded.expanded, 0) as expanded_fish,
        recorded.variance,
        counted_fish + estimated_fish + expanded_fish as fish
    from calendar
    left join recorded
        on
            calendar.site = recorded.site and calendar.year = recorded.year
            and calendar.species = recorded.species and calendar.date = recorded.day
    window same_day as (partition by calendar.site, calendar.year, calendar.date)
)

select
    site,
    year,
    species,
    date,
    stat_week(date) as stat_week,
    week_start(date) as week_start,
    coverage,
    if(coverage in ('counted', 'absent'), counted_fish, null)::bigint as counted,
    if(coverage in ('counted', 'absent'), estimated_fish, null) as estimated,
    if(coverage in ('counted', 'absent'), fish, null) as total,
    total - jack_fish as adults,
    if(total is null, null, jack_fish) as jacks,
    if(total is null, null, marked_fish)::bigint as marked,
    marked / nullif(total, 0) as marking_rate,
    if(tally_goes_on, null, sum(fish) over so_far) as cumulative,
    cumulative / nullif(sum(fish) over (partition by site, year, species), 0) as cumulative_share,
    if(tally_goes_on, null, sum(marked_fish) over so_far)::bigint as cumulative_marked,
    if(total is null, null, expanded_fish) as expanded,
    if(total is null, null, variance) as variance,
    if(total is null, null, sqrt(variance)) as se
from days
window so_far as (partition by site, year, species order by date)
