-- Upstream passage in each statistical week. A week that shares a tally with another is unknown,
-- as is one that was missed altogether. A week that holds New Year is one week.
-- Grain: site, year, species, week_start.
-- Column start_date: First day of the week that lies within the weir's season.
-- Column end_date: Last day of the week that lies within the weir's season.
with weeks as (
    select
        site,
        year,
        species,
        week_start,
        min(date) as start_date,
        max(date) as end_date,
        count(*) filter (where coverage != 'missed') as days_counted,
        count(*) filter (where coverage = 'missed') as days_missed,
        arg_max_null(cumulative, date) as cumulative,
        arg_max_null(cumulative_share, date) as cumulative_share
    from weir_day
    group by site, year, species, week_start
),

passage as (
    select
        site,
        year,
        species,
        week_start(date) as week_start,
        sum(if(count_type = 'counted', count, 0)) as counted,
        sum(if(count_type = 'estimated', count, 0)) as estimated,
        sum(count order by count) as fish,
        sum(if(stage = 'jack', count, 0)) as jacks,
        sum(marked) as marked
    from weir_record
    where is_passage and count is not null
    group by all
),

judged as (
    select
        *,
        cumulative is null or lag(cumulative, 1, 0) over in_order is null as in_tally,
        days_counted > 0 and not in_tally as known
    from weeks
    window in_order as (partition by site, year, species order by week_start)
)

select
    judged.site,
    judged.year,
    judged.species,
    judged.week_start,
    stat_week(judged.start_date) as stat_week,
    judged.start_date,
    judged.end_date,
    judged.days_counted,
    judged.days_missed,
    judged.in_tally,
    if(judged.known, coalesce(passage.counted, 0), null)::bigint as counted,
    if(judged.known, coalesce(passage.estimated, 0), null) as estimated,
    if(judged.known, coalesce(passage.fish, 0), null) as total,
    if(judged.known, coalesce(passage.jacks, 0), null) as jacks,
    if(judged.known, passage.marked, null)::bigint as marked,
    passage.marked / nullif(total, 0) as marking_rate,
    judged.cumulative,
    judged.cumulative_share
from judged
left join passage
    on
        judged.site = passage.site and judged.year = passage.year
        and judged.species = passage.species and judged.week_start = passage.week_start
