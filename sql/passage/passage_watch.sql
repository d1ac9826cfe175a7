-- The net fish of each species in each watch, and the count day that it falls in. A watch that has
-- no row for a species saw none of it.
-- Grain: site, year, species, stage, station, date, minute or else shift and period.
-- Column date: The count day, which takes the date that holds most of it.
-- Column minute: Minutes from the start of the count day to the watch; NULL for a numbered period.
-- Column period: Number of the period, where the watch has no start time.
-- Column fish: Fish going up less fish going down; NULL where the watch is void or blank.
-- Column is_void: True where the crew or the clarity voids the watch.
-- Column is_outside: True where the watch began outside the hours of the count day.
with placed as (
    select
        counts.* replace (coalesce(station, '') as station),
        epoch(start_time) / 60 - setting.day_starts as since_start,
        (since_start + 1440) % 1440 as minute,
        date + coalesce(
            (setting.day_starts + setting.day_minutes / 2 > 1440)::integer
            - (since_start < 0)::integer,
            0
        ) as count_day,
        -- One key, since a join on columns that may be NULL is slow.
        coalesce(start_time::varchar, concat(shift, '/', period)) as watch,
        counts.void or list_contains(setting.void_clarity, counts.clarity) as voids,
        minute >= setting.day_minutes as is_outside,
        setting.blank_is_zero
    from passage_count as counts
    inner join passage_setting as setting using (site, year)
),

-- Conditions with no station hold for every station.
conditions as (
    select
        site,
        year,
        date,
        watch,
        list(station) filter (voids) as void_at,
        list(station) filter (clarity is not null) as judged_at
    from placed
    where conditions_only
    group by all
),

judged as (
    select
        placed.*,
        coalesce(voids or list_has_any(void_at, [station, '']), false) as is_void,
        blank_is_zero and (clarity is not null or list_has_any(judged_at, [station, '']))
            as blank_counts,
        if(stage = 'jack', 'adult', stage) as life,
        if(direction = 'downstream' and life = 'adult', -count, count) as net_fish
    from placed
    left join conditions using (site, year, date, watch)
    where conditions_only is not true
),

seen as (
    select
        site,
        year,
        station,
        date,
        watch,
        species,
        life,
        any_value(count_day) as count_day,
        any_value(minute) as minute,
        any_value(is_outside) as is_outside,
        min(shift) as shift,
        min(period) as period,
        max(minutes) as minutes,
        bool_or(is_void) as is_void,
        -- A blank for jacks, or for fish going down, is too often meant as none to void a watch.
        (
            count(count) = 0 or bool_or(
                count is null and stage <> 'jack' and direction is distinct from 'downstream'
            )
        ) and bool_or(blank_counts) is not true as is_blank,
        coalesce(sum(net_fish), 0) as fish,
        coalesce(sum(net_fish) filter (stage = 'jack'), 0) as jacks
    from judged
    group by site, year, station, date, watch, species, life
),

watches as (
    select
        site,
        year,
        station,
        date,
        watch,
        count_day,
        minute,
        is_outside,
        min(shift) as shift,
        min(period) as period,
        max(minutes) as minutes,
        bool_or(is_void) as is_void,
        bool_and(is_blank) as is_blank
    from seen
    group by all
),

kinds as (
    select distinct
        site,
        year,
        species,
        life
    from seen
)

select
    site,
    year,
    species,
    life as stage,
    station,
    watches.count_day as date,
    watches.minute,
    watches.shift,
    watches.period,
    coalesce(seen.minutes, watches.minutes) as minutes,
    coalesce(seen.is_void, watches.is_void) as is_void,
    coalesce(watches.is_outside, false) as is_outside,
    case
        when
            not coalesce(seen.is_void or seen.is_blank, watches.is_void or watches.is_blank)
            and coalesce(seen.minutes, watches.minutes) > 0
            then coalesce(seen.fish, 0)
    end as fish,
    coalesce(seen.jacks, 0) as jacks
from watches
inner join kinds using (site, year)
left join seen using (site, year, station, date, watch, species, life)
