-- The counts of each two-day trip before any pooling, from tallies or from fish, split by the
-- earlier trip whose mark the fish bore. Rows of one trip add up.
-- Grain: site, year, species, study, event, marked_at_event.
-- Stored: season
-- Column marked: Fish released with a mark on the first day.
-- Column examined: Fish examined on the second day.
-- Column recaptured: Those of them that had been caught on the first day.
with fish as (
    select
        *,
        occasion % 2 = 1 as first_day,
        not first_day and list_contains(seen_at, occasion - 1) as is_recapture,
        (list_max(list_filter(seen_at, lambda seen: seen < 2 * event - 1)) + 1) // 2 as last_trip
    from fish_sighting
    where
        design = 'two_day_trips'
        and remark is distinct from 'unplaced'
        and remark is distinct from 'caught twice'
),

trip_name as (
    select
        site,
        year,
        species,
        study,
        list(lower(label) order by event) as labels,
        list(date::varchar order by event) as dates
    from study_event
    group by all
),

counted as (
    select
        site,
        year,
        species,
        study,
        event,
        if(is_recapture, null, last_trip) as marked_at_event,
        if(first_day and released_marked, n_fish, 0) as marked,
        if(first_day, 0, n_fish) as examined,
        if(is_recapture, n_fish, 0) as recaptured,
        if(is_recapture, 0, n_fish) as handled,
        if(marked_at_event is null, 0, n_fish) as earlier_marks
    from fish

    union all by name

    select
        site,
        year,
        species,
        study,
        capture_record.event,
        coalesce(
            list_position(trip_name.labels, lower(capture_record.stratum)),
            list_position(trip_name.dates, capture_record.stratum),
            try_cast(capture_record.stratum as integer)
        ) as marked_at_event,
        capture_record.marked,
        capture_record.examined,
        capture_record.recaptured,
        coalesce(capture_record.marked, 0) + coalesce(capture_record.examined, 0)
        - coalesce(capture_record.recaptured, 0) as handled,
        capture_record.earlier_marks
    from capture_record
    inner join trip_name using (site, year, species, study)
    where capture_record.design = 'two_day_trips' and capture_record.layout = 'tally'
)

select
    site,
    year,
    species,
    study,
    event,
    counted.marked_at_event::integer as marked_at_event,
    pool_number(counted.event, study.pool_events) as trip,
    case
        when counted.marked_at_event is not null
            then pool_number(counted.marked_at_event, study.pool_events)
        -- On a trip pooled with the one before, a mark of unstated origin is taken as that one's.
        when pool_number(counted.event - 1, study.pool_events) = trip then trip
    end as marked_on_trip,
    sum(counted.marked)::bigint as marked,
    sum(counted.examined)::bigint as examined,
    sum(counted.recaptured)::bigint as recaptured,
    sum(counted.handled)::bigint as handled,
    sum(counted.earlier_marks)::bigint as earlier_marks
from counted
inner join study using (site, year, species, study)
where counted.event is not null
group by site, year, species, study, event, counted.marked_at_event, study.pool_events
