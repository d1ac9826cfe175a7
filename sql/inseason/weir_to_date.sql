-- The weir count as it stood at the end of each day on which it was known. Where zero days are left
-- out, a day on which another species was counted is a zero. A day with no row at all is not here,
-- since only a later count shows that it was not waiting to be entered.
-- Grain: site, year, species, date.
-- Column days_missed: Days without a count between the first count and this one.
with watched as (
    select distinct
        site,
        year,
        coalesce(end_date, date) as date
    from weir_record
    where is_passage and count is not null
),

-- A target that has come in earlier years stands at zero until its first fish.
awaited as (
    select distinct
        season.site,
        season.year,
        season.species
    from season
    inner join weir_setting as setting on season.site = setting.site and season.year = setting.year
    inner join weir_span as earlier
        on
            season.site = earlier.site and season.species = earlier.species
            and season.year > earlier.year
    where setting.absent_days = 'zero'
),

days as (
    select
        site,
        year,
        species,
        date,
        coverage,
        cumulative
    from weir_day

    union all

    select
        site,
        year,
        awaited.species,
        weir_day.date,
        if(bool_and(weir_day.coverage = 'missed'), 'missed', 'absent') as coverage,
        0 as cumulative
    from awaited
    anti join weir_span using (site, year, species)
    inner join weir_day using (site, year)
    group by site, year, awaited.species, weir_day.date
),

running as (
    select
        *,
        count(*) filter (where coverage = 'missed') over so_far as days_missed,
        bool_or(coverage in ('counted', 'tally')) over so_far as is_seen
    from days
    window so_far as (partition by site, year, species order by date)
)

select
    site,
    year,
    species,
    date,
    lead(date) over (partition by site, year, species order by date) as next_date,
    running.cumulative as count_to_date,
    running.days_missed
from running
left join watched using (site, year, date)
left join awaited using (site, year, species)
where case
    when running.coverage = 'absent'
        then watched.date is not null and (running.is_seen or awaited.species is not null)
    else running.coverage != 'missed' and running.cumulative is not null
end
