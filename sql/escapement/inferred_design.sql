-- The design that a study's records suggest, which holds where season.toml declares none.
-- Grain: site, year, species, study.
with labelled as (
    select
        *,
        coalesce(event, date::varchar) as event_key,
        sample_order(date, event) as moment
    from capture_event
),

record as (
    select
        *,
        tag_lost or marks_carried is not null
        or (tag is not null and moment > min(moment) over same_tag) as is_recapture,
        -- Only a tag, or a punch of one event alone, can go on to build a capture history.
        case
            when count(tag) over same_study > 0 then tag is not null
            else mark_given is not null and count(distinct event_key) over same_mark = 1
        end as is_marked
    from labelled
    window
        same_study as (partition by site, year, species, study),
        same_tag as (partition by site, year, species, study, tag),
        same_mark as (partition by site, year, species, study, mark_given)
),

event as (
    select
        site,
        year,
        species,
        study,
        min(date) as date,
        min(source_line) as source_line,
        max(length(history)) as digits,
        bool_or(layout = 'fish') as has_fish,
        bool_or(phase is not null) as has_phase,
        bool_or(event is not null) and count(distinct phase) = 2
        and max(date) - min(date) < 3 as is_trip,
        bool_or(is_recapture) and bool_or(is_marked and not is_recapture) as marks_and_recaptures,
        coalesce(sum(n_fish) filter (is_recapture), 0) as recaptures,
        bool_or(fate = 'released' and not is_marked and not is_recapture) as leaves_unmarked,
        bool_or(stratum is not null) as has_stratum,
        bool_or(earlier_marks is not null) as has_earlier_marks,
        sum(marked) as marked,
        sum(examined) as examined,
        sum(recaptured) as recaptured
    from record
    group by site, year, species, study, event_key
)

select
    site,
    year,
    species,
    study,
    case
        when max(digits) = 2 then 'two_sample'
        when max(digits) is not null then 'jolly_seber'
        when bool_or(has_earlier_marks) or count(*) filter (is_trip) > 1 then 'two_day_trips'
        when count(*) < 3 or bool_or(has_phase or has_stratum) then 'two_sample'
        when
            bool_or(has_fish and marks_and_recaptures and not leaves_unmarked)
            -- The odd fish caught again during the marking does not make a Jolly-Seber study.
            and sum(recaptures) filter (marks_and_recaptures) > sum(recaptures) / 10
            then 'jolly_seber'
        when
            -- The first sample's recaptures and the last one's marks are often left blank.
            bool_and(coalesce(coalesce(marked, 0) <= examined, false))
            and least(count(marked), count(recaptured)) >= count(*) - 1
            and first(marked > 0 and coalesce(recaptured, 0) = 0 order by date, source_line)
            then 'schnabel'
        else 'two_sample'
    end as design,
    count(*) filter (
        (marked > 0 and examined > 0) or (marks_and_recaptures and not has_phase)
    ) > 1 as marks_while_recovering,
    max(digits)::integer as digits
from event
group by all
