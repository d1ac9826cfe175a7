-- The part that each sample would play in a two-sample study, for the rows that give no phase.
-- Grain: site, year, species, study, sample.
-- Column phase: The phase of every fish of a labelled event; NULL where each goes by its marks.
-- Column is_certain: True where the label, or being the first or last event, leaves no other.
-- Column is_last: True for the last sample of several.
-- Column only_marks: True for a sample of the marking that comes before any recapture.
-- Column has_recaptures: True where it caught a fish marked in an earlier sample.
with sample as (
    select
        site,
        year,
        species,
        study,
        sample,
        is_named,
        named_phase,
        bool_or(gets_mark) as marks,
        sum(if(gets_mark, n_fish, -n_fish)) > 0 as marks_most,
        bool_or(is_recapture) as has_recaptures
    from capture_mark
    group by all
)

select
    site,
    year,
    species,
    study,
    sample,
    has_recaptures,
    sample > 1 and sample = max(sample) over same_study as is_last,
    coalesce(marks or sample < min(sample) filter (marks) over same_study, false) and coalesce(
        sample < min(sample) filter (has_recaptures) over same_study,
        sample < max(sample) over same_study
    ) as only_marks,
    case
        when named_phase is not null or not is_named then named_phase
        -- A mark given in the last sample could never be recovered.
        when is_last and has_recaptures then 'recovery'
        when marks_most or (sample = 1 and marks) then 'marking'
    end as phase,
    named_phase is not null
    or (is_named and if(has_recaptures, is_last, sample = 1 and marks)) as is_certain
from sample
window same_study as (partition by site, year, species, study)
