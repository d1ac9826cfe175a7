-- The design that a study's records suggest, which holds where season.toml declares none.
-- Grain: site, year, species, study.
with record as (
    select
        *,
        -- Only a tag, or a punch of one event alone, can go on to build a capture history.
        layout = 'fish' and not is_recapture and case
            when count(tag) over same_study > 0 then tag is not null
            else len(mark_given) > 0 and min(sample) over same_mark = max(sample) over same_mark
        end as starts_history
    from capture_mark
    window
        same_study as (partition by site, year, species, study),
        same_mark as (partition by site, year, species, study, mark_given)
),

event as (
    select
        site,
        year,
        species,
        study,
        min(sample) as first_sample,
        max(length(history)) as digits,
        bool_or(phase is not null) as has_phase,
        bool_or(named_phase = 'marking') as called_marking,
        label is not null and count(distinct phase) = 2 and max(date) - min(date) < 3 as is_trip,
        coalesce(sum(n_fish) filter (is_recapture and layout = 'fish'), 0) as recaptures,
        recaptures > 0 and bool_or(starts_history) as marks_and_recaptures,
        bool_or(
            fate = 'released' and not (starts_history or is_recapture or len(marks_carried) > 0)
        ) as leaves_unmarked,
        bool_or(stratum is not null) as has_stratum,
        bool_or(earlier_marks is not null) as has_earlier_marks,
        sum(marked) as marked,
        sum(examined) as examined,
        sum(recaptured) as recaptured
    from record
    group by site, year, species, study, label, if(label is null, sample, null)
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
            bool_or(marks_and_recaptures and not leaves_unmarked)
            and count(*) filter (called_marking) < 2
            -- The odd fish caught again during the marking does not make a Jolly-Seber study.
            and sum(recaptures) filter (marks_and_recaptures) > sum(recaptures) / 10
            then 'jolly_seber'
        when
            -- The first sample's recaptures and the last one's marks are often left blank.
            bool_and(coalesce(coalesce(marked, 0) <= examined, false))
            and least(count(marked), count(recaptured)) >= count(*) - 1
            and first(marked > 0 and coalesce(recaptured, 0) = 0 order by first_sample)
            then 'schnabel'
        else 'two_sample'
    end as design,
    count(*) filter (
        (marked > 0 and examined > 0) or (marks_and_recaptures and not has_phase)
    ) > 1 as marks_while_recovering,
    max(digits)::integer as digits
from event
group by all
