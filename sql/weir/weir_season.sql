-- The season's upstream passage, jacks included, and beside it the fish that are not passage.
-- Missed days are not filled here; see weir_expanded.
-- Grain: site, year, species.
-- Stored: season
with fish as (
    select
        site,
        year,
        species,
        sum(count) filter (where count_type in ('counted', 'estimated')) as total,
        coalesce(sum(count) filter (where count_type = 'counted'), 0) as counted,
        coalesce(sum(count) filter (where count_type = 'estimated'), 0) as estimated,
        coalesce(
            sum(count) filter (where count_type in ('counted', 'estimated') and stage = 'jack'), 0
        ) as jacks,
        sum(marked) filter (where count_type in ('counted', 'estimated')) as marked,
        sum(count) filter (where count_type = 'downstream') as downstream,
        sum(count) filter (where count_type = 'carcass') as carcasses,
        sum(count) filter (where count_type = 'mortality') as mortalities
    from weir_daily
    group by site, year, species
),

days as (
    select
        site,
        year,
        species,
        min(date) as first_date,
        max(date) as last_date,
        count(*) filter (where coverage != 'missed') as days_counted,
        count(*) filter (where coverage = 'missed') as days_missed,
        -- A tally may hide the biggest day.
        not bool_or(coverage = 'tally') and max(total) > 0 as has_peak,
        first(date order by total desc nulls last, date asc) as peak_date,
        max(total) as peak_count
    from weir_day
    group by site, year, species
)

select
    fish.site,
    fish.year,
    fish.species,
    if(fish.total is null, null, fish.counted)::bigint as counted,
    if(fish.total is null, null, fish.estimated) as estimated,
    fish.total,
    fish.total - fish.jacks as adults,
    if(fish.total is null, null, fish.jacks) as jacks,
    fish.marked::bigint as marked,
    fish.marked / nullif(fish.total, 0) as marking_rate,
    fish.downstream::bigint as downstream,
    fish.carcasses::bigint as carcasses,
    fish.mortalities::bigint as mortalities,
    days.first_date,
    days.last_date,
    coalesce(days.days_counted, 0) as days_counted,
    days.days_missed,
    if(days.has_peak, days.peak_date, null) as peak_date,
    if(days.has_peak, days.peak_count, null) as peak_count,
    setting.whole_run
from fish
inner join weir_setting as setting on fish.site = setting.site and fish.year = setting.year
left join days on fish.site = days.site and fish.year = days.year and fish.species = days.species
