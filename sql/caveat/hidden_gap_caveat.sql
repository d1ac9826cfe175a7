-- Rules for days that look counted and may not have been: sudden zeros, the crew's comments,
-- and a second weir whose file lacks days that the first has. count_caveat weighs them.
-- Grain: site, year, species, code.
with lulls as (
    select
        *,
        adults_before + adults_after as adults,
        greatest(50, adults / 60) as strong,
        strftime(start_date, '%-d %B') as first_day,
        strftime(end_date, '%-d %B') as last_day
    from weir_lull
),

records as (
    select * from weir_daily
    where stage = 'adult' and count_type in ('counted', 'estimated') and count is not null
),

file_days as (
    select
        site,
        year,
        species,
        date,
        list(distinct source_file) as files,
        sum(count order by count) as fish
    from records
    group by all
),

files as (
    select distinct
        site,
        year,
        species,
        source_file
    from records
    where count_type = 'counted'
),

side_by_side as (
    select
        site,
        year,
        species,
        source_file,
        count(*) filter (list_contains(files, source_file) and len(files) > 1) as days_shared,
        sum(fish order by date) filter (not list_contains(files, source_file))
        / nullif(sum(fish order by date), 0) as share_without
    from files
    inner join file_days using (site, year, species)
    group by all
),

remarked as (
    select * from records
    where says_not_counted(comment)
),

in_the_run as (
    select * from weir_spread_day
    where cumulative_share between 0.01 and 0.99
),

leaky as (
    select * from records
    where count_type = 'counted' and says_fish_missed(comment)
),

-- A leaky day might have held as many fish as the busiest day near it.
at_most as (
    select
        site,
        year,
        species,
        date,
        max(fish) over (same_run order by date rows between 2 preceding and 2 following)
        / nullif(sum(fish) over same_run, 0) as share
    from file_days
    window same_run as (partition by site, year, species)
),

rules as (
    select
        site,
        year,
        species,
        unnest([
            caveat_if(
                adults_after = 0 and least_before >= strong, 'ends_in_zeros',
                format(
                    'The count falls from {:,} or more a day to nothing but zeros from {}.',
                    round(least_before)::bigint, first_day
                )
            ),
            caveat_if(
                adults_before = 0 and least_after >= strong, 'sudden_zeros',
                format(
                    'The count is zero until {}, and then at once {:,} or more a day.',
                    last_day, round(least_after)::bigint
                )
            ),
            caveat_if(
                least(least_before, least_after) >= greatest(20, adults / 20 / days) or (
                    least(least_before, least_after) >= 5 and likely_missed > adults / 10
                    and greatest(least_before, least_after) >= 20
                ), 'sudden_zeros',
                format(
                    'No adults are recorded from {} to {}, between days of {:,} or more.',
                    first_day, last_day, round(least(least_before, least_after))::bigint
                )
            )
        ], max_depth := 2)
    from lulls

    union all by name

    select
        site,
        year,
        species,
        'sudden_zeros' as code,
        format(
            'On {} with a count of zero, the comment says that the weir was out or nobody counted.',
            number_of(count(*), 'day', 'days')
        ) as detail
    from file_days
    semi join remarked using (site, year, species, date)
    semi join in_the_run using (site, year, species, date)
    where fish = 0
    group by site, year, species

    union all by name

    select
        site,
        year,
        species,
        'fish_got_past' as code,
        format(
            'On {} from {}, the comment says that the weir was not fish-tight or that the count is '
            || 'partial.', number_of(count(*), 'day', 'days'), strftime(min(date), '%-d %B')
        ) as detail
    from at_most
    semi join leaky using (site, year, date)
    group by site, year, species
    having sum(share order by date) > 0.01

    union all by name

    select
        site,
        year,
        species,
        'station_missing' as code,
        format(
            'The file {} adds to another on {} days, but has no count on the days when {} of '
            || 'the fish passed.', source_file, days_shared, percent_of(share_without)
        ) as detail
    from side_by_side
    where days_shared >= 7 and share_without > 0.05
)

select
    *,
    'escapement_estimate' as figure,
    'weir' as study
from rules
where code is not null
