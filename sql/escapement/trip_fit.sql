-- What the estimator makes of each study of two-day trips; trip and trip_estimate set it out in
-- columns. Pooled trips count as one release of their distinct fish, and take their abundance from
-- the best sampled of them: adding their Petersen samples would count the spawners twice.
-- Grain: site, year, species, study.
-- Stored: season
with single as (
    select
        site,
        year,
        species,
        study,
        event,
        trip_tally.trip,
        study_event.date,
        study_event.end_date,
        sum(trip_tally.marked) as marked,
        sum(trip_tally.examined) as examined,
        sum(trip_tally.recaptured) as recaptured,
        sum(trip_tally.handled) as handled,
        sum(trip_tally.earlier_marks) as seen_before,
        coalesce(
            sum(trip_tally.earlier_marks) filter (trip_tally.marked_on_trip = trip_tally.trip), 0
        ) as seen_in_pool
    from trip_tally
    inner join study_event using (site, year, species, study, event)
    group by all
),

pooled as (
    select
        site,
        year,
        species,
        study,
        trip,
        concat_ws('-', min(event), nullif(max(event), min(event))) as events,
        first(
            struct_pack(date, end_date, marked, examined, recaptured)
            order by recaptured > 0 desc, marked * examined desc, event desc
        ) as best,
        sum(handled - seen_in_pool) as handled,
        case
            when bool_and(seen_before is not null or event = 1)
                then sum(coalesce(seen_before, 0) - seen_in_pool)
        end as earlier_marks
    from single
    group by site, year, species, study, trip
),

listed as (
    select
        site,
        year,
        species,
        study,
        list(struct_pack(events, date := best.date, end_date := best.end_date) order by trip)
            as calendar,
        list(best.marked order by trip) as marked,
        list(best.examined order by trip) as examined,
        list(best.recaptured order by trip) as recaptured,
        list(handled order by trip) as handled,
        list(earlier_marks order by trip) as earlier_marks
    from pooled
    group by all
)

select
    site,
    year,
    species,
    study,
    listed.calendar,
    petersen_jolly_seber(
        listed.marked, listed.examined, listed.recaptured, listed.earlier_marks,
        handled := listed.handled, replicates := study.replicates, seed := study.seed
    ) as fit
from study
left join listed using (site, year, species, study)
where study.design = 'two_day_trips'
