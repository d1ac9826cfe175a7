-- Each row of capture_event with the sample that it belongs to: its event, or else its date.
-- Grain: site, year, species, study, and the line of the file.
-- Column event: The row's label, or else that of the other rows of its day and phase.
with labelled as (
    select
        * exclude (comment) replace (
            coalesce(event, if(date is null, null, min(event) over same_day)) as event,
            mark_list(if(layout = 'tally', stratum, marks_carried)) as marks_carried,
            mark_list(if(layout = 'tally', stratum, mark_given)) as mark_given
        )
    from capture_event
    window same_day as (partition by site, year, species, study, date, phase)
),

spelled as (
    select
        *,
        regexp_replace(lower(trim(event)), '(^|\s)0+(\d)', '\1\2', 'g') as spelling
    from labelled
)

select
    * exclude (spelling),
    -- One label on every row tells no samples apart, and leaves that to the dates.
    event is not null and (
        min(spelling) over same_study < max(spelling) over same_study
        or bool_or(event is null) over same_study
    ) as is_named,
    if(is_named, 'event ' || spelling, coalesce(date::varchar, 'undated')) as sample_key
from spelled
window same_study as (partition by site, year, species, study)
