-- What the watches of a sampled count say against it.
-- Grain: site, year, species, code.
-- Stored: season
with hours as (
    select
        site,
        year,
        species,
        station,
        hours_declared,
        count(*) as periods
    from passage_pattern
    inner join passage_setting using (site, year)
    where stage = 'adult'
    group by site, year, species, station, hours_declared
),

stations as (
    select
        site,
        year,
        species,
        station,
        min(date) filter (estimate is not null) as first_date,
        max(date) filter (estimate is not null) as last_date,
        sum(estimate order by date) as passed,
        sum(estimate * (1 - share_seen) order by date) as unseen,
        count(estimate) - count(variance) as days_without_error
    from passage_day
    where stage = 'adult'
    group by all
),

-- Fish that other stations counted while this one was not yet in, or already out.
absences as (
    select
        site,
        year,
        species,
        stations.station,
        sum(others.estimate order by others.date, others.station) as passed_meanwhile
    from stations
    inner join passage_day as others using (site, year, species)
    where
        others.stage = 'adult'
        and (others.date between stations.first_date and stations.last_date) is not true
    group by all
),

-- Days on which a station saw no fish, where its usual share of the river's would be 20 or more.
paired as (
    select
        *,
        sum(fish) over (partition by site, year, species, date) - fish as beside
    from passage_day
    where stage = 'adult' and estimate is not null
),

usual as (
    select
        *,
        beside * sum(fish) over own / nullif(sum(beside) filter (fish <> 0) over own, 0) as due,
        sum(fish) over (partition by site, year, species) as seen
    from paired
    window own as (partition by site, year, species, station)
),

silent as (
    select
        site,
        year,
        species,
        min(station) as silent_station,
        count(distinct date) as silent_days
    from usual
    where fish = 0 and due >= 20
    group by site, year, species
    having sum(due order by date, station) > max(seen) / 20
),

watches as (
    select
        site,
        year,
        species,
        count(*) filter (is_void) as voided,
        count(*) filter (is_outside and fish <> 0) as outside,
        sum(abs(fish)) filter (is_outside) > sum(abs(fish)) / 50 as many_outside,
        count(*) filter (fish is null and not is_void and minutes > 0) as blanks,
        count(*) filter (fish = 0) as zeros,
        count(*) as watches,
        bool_or(minute is null) as is_numbered
    from passage_watch
    where stage = 'adult'
    group by all
),

unjudged as (
    select
        site,
        year,
        list_sort(list_distinct(list(clarity))) as codes
    from passage_count
    inner join season using (site, year)
    where clarity is not null and (settings ->> '$.passage.void_clarity') is null
    group by site, year
),

counts as (
    select
        site,
        year,
        species,
        arg_min(thin_hours.hours, station) as thin,
        arg_min(thin_hours.is_never, station) as is_never,
        max(periods) filter (periods <> 24 and not hours_declared) as odd_periods,
        sum(unseen order by station) / nullif(sum(passed order by station), 0) as share_unseen,
        sum(days_without_error) as days_without_error,
        max(passed_meanwhile) / nullif(sum(passed order by station), 0) as share_meanwhile,
        arg_max(station, (passed_meanwhile, station)) filter (passed_meanwhile > 0) as absent
    from stations
    left join hours using (site, year, species, station)
    left join thin_hours using (site, year, species, station)
    left join absences using (site, year, species, station)
    group by all
),

found as (
    select
        site,
        year,
        species,
        'escapement_estimate' as figure,
        'weir' as study,
        unnest([
            caveat_if(
                thin is not null, 'hours_not_watched',
                format(
                    if(
                        is_never,
                        'No watch ever covered {}. That time takes the mean rate of the rest.',
                        'Watches were often missed ({}), and too few whole days show how many fish '
                        || 'pass then.'
                    ), thin
                )
            ),
            caveat_if(
                is_numbered and odd_periods is not null, 'hours_not_watched',
                format(
                    'The {} numbered periods of a day are taken to span 24 hours.', odd_periods
                )
            ),
            caveat_if(
                outside > 0, if(many_outside, 'fish_outside_hours', 'few_outside_hours'),
                format(
                    'Fish were seen in {} outside the hours of the count day, and are left out.',
                    number_of(outside, 'watch', 'watches')
                )
            ),
            caveat_if(
                share_meanwhile > 0.05, 'station_missing',
                format(
                    'The station {} had no count on days when {} of the fish passed the others.',
                    absent, percent_of(share_meanwhile)
                )
            ),
            caveat_if(
                silent_days > 0, 'sudden_zeros',
                format(
                    'The station {} saw no fish on {} when many passed the others.',
                    silent_station, number_of(silent_days, 'day', 'days')
                )
            ),
            caveat_if(
                zeros = 0 and blanks > watches / 20, 'blank_watches',
                format(
                    'The count is blank in {}, and zero in none. They are taken as not watched.',
                    number_of(blanks, 'watch', 'watches')
                )
            ),
            caveat_if(
                len(unjudged.codes) > 1, 'clarity_not_judged',
                format('Counts are used at every clarity: {}.', in_words(unjudged.codes))
            ),
            caveat_if(
                days_without_error > 0, 'se_understated',
                'A day with a single count, and no day beside it, has no standard error.'
            ),
            caveat_if(
                share_unseen > 0.005, 'part_days_expanded',
                format(
                    'Of the estimate, {} is for periods that had no usable count.',
                    percent_of(share_unseen)
                )
            ),
            caveat_if(
                voided > 0, 'watches_void',
                format('Void and left out: {}.', number_of(voided, 'watch', 'watches'))
            )
        ], max_depth := 2)
    from counts
    inner join watches using (site, year, species)
    left join silent using (site, year, species)
    left join unjudged using (site, year)

    union all by name

    select
        watch_caveat.*,
        species,
        'escapement_estimate' as figure,
        'weir' as study
    from watch_caveat
    inner join counts using (site, year)
)

select * from weighed('found')
