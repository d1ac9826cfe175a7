-- More marked fish in a sample than it had fish.
-- Severity: error
-- Table: capture_event
-- When: layout = 'tally'
-- Message: This sample has {marks:,} fish with {kind}, but only {fish:,} fish in all.
-- Mend: Check both numbers: `examined` includes the marked fish.
with samples as (
    select
        *,
        sum(examined) over same_sample as sample_examined,
        sum(recaptured) over same_sample as sample_recaptured,
        sum(earlier_marks) over same_sample as sample_earlier_marks,
        sum(marked) over same_sample + sample_examined - sample_recaptured as handled
    from capture_mark
    where layout = 'tally'
    window same_sample as (partition by site, year, species, study, sample)
    qualify
        examined >= 0
        and row_number() over (same_sample order by examined desc nulls last, source_line asc) = 1
)

select
    *,
    sample_recaptured > sample_examined as is_same_trip,
    if(recaptured > examined, 'recaptured', 'examined') as column_name,
    if(recaptured > examined, recaptured, examined) as value,
    if(is_same_trip, 'a mark', 'the mark of an earlier trip') as kind,
    if(is_same_trip, sample_recaptured, sample_earlier_marks) as marks,
    if(is_same_trip, sample_examined, handled) as fish
from samples
where sample_recaptured > sample_examined or sample_earlier_marks > handled
