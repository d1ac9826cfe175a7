-- The counts of adults and jacks that every weir view starts from: the rows of weir_daily, and the
-- days of a sampled count. Such a day is the fish seen and the fish added by expansion. Where a day
-- has both kinds of count, that in weir_daily stands.
-- Grain: a row of weir_daily, or site, year, species, date, station, stage and count_type.
-- Column count_type: As in weir_daily, or expanded for the fish added to a sampled count, or
--   removed for those taken out beside one.
-- Column count: Fish; NULL where nobody counted.
-- Column is_passage: True for counted, estimated and expanded fish.
-- Column is_sampled: True for a row that comes from passage_count.
-- Column variance: Variance of the count; NULL for a census.
-- Column is_guess: True for an estimate with no standard error, by its count_type or its comment.
with daily as (
    select
        *,
        count_type in ('counted', 'estimated') as is_count,
        is_count and coalesce(disposition, 'passed') <> 'passed' as is_removal,
        is_count and not is_removal and count is not null as has_passed
    from weir_daily
    where stage in ('adult', 'jack')
),

days as (
    select * from passage_day
    where stage = 'adult'
),

sampled_dates as (
    select
        site,
        year,
        species,
        coalesce(list(date) filter (estimate is not null), []) as dates
    from days
    group by all
),

-- Fish taken out are part of a trap's count, but beside a sampled count they are not the day's.
census as (
    select
        site,
        year,
        date,
        end_date,
        species,
        stage,
        count,
        marked,
        se * se as variance,
        is_count and not (
            is_removal and dates is not null and not if(
                list_contains(dates, date),
                bool_or(has_passed) over (partition by site, year, species, date),
                bool_or(has_passed) over (partition by site, year, species)
            )
        ) as is_passage,
        if(is_count and not is_passage, 'removed', daily.count_type) as count_type,
        is_passage and se is null
        and (daily.count_type = 'estimated' or says_estimated(comment)) as is_guess,
        false as is_sampled
    from daily
    left join sampled_dates using (site, year, species)
),

stations as (
    select
        site,
        year,
        species,
        station,
        unnest(generate_series(min(date), max(date), interval 1 day))::date as date
    from days
    group by site, year, species, station
),

-- A station that lacks a day leaves that day counted only in part.
sampled as (
    select * from stations
    left join days using (site, year, species, station, date)
    where not exists (
        select 1 from census
        where
            census.site = stations.site and census.year = stations.year
            and census.species = stations.species and census.is_passage
            and census.count is not null
            and stations.date between census.date and coalesce(census.end_date, census.date)
    )
),

parts as (
    select
        site,
        year,
        date,
        species,
        estimate is not null as is_passage,
        true as is_sampled,
        unnest(if(
            is_passage,
            [
                { stage: 'adult', count_type: 'counted', count: fish, variance: null },
                {
                    stage: 'adult', count_type: 'expanded', count: estimate - jacks - fish,
                    variance: coalesce(variance, 0)
                },
                { stage: 'jack', count_type: 'expanded', count: jacks, variance: null }
            ],
            [{ stage: 'adult', count_type: 'not_counted', count: null, variance: null }]
        ), max_depth := 2)
    from sampled
)

select * from census
union all by name
select * from parts
