-- Each capture of a two-sample study in its phase: as its row says, else as its event says, else as
-- its marks suggest. The captures of other designs pass unchanged.
-- Grain: site, year, species, study, and the line of the file, with each capture of a history.
with capture as (
    select
        spread_capture.*,
        sample_phase.* exclude (site, year, species, study, sample, phase),
        sample_phase.phase as event_phase,
        design = 'two_sample' and layout = 'tally' and stratum is null as is_plain_tally,
        -- The fish that a first sample caught in order to mark them were not searched for marks.
        coalesce(
            is_plain_tally and examined > 0 and coalesce(recaptured, 0) = 0 and coalesce(
                spread_capture.phase = 'marking', sample = 1 and only_marks and marked <= examined
            ),
            false
        ) as is_marking_tally
    from spread_capture
    inner join sample_phase using (site, year, species, study, sample)
),

phased as (
    select
        * replace (
            case
                when is_marking_tally then 'marking'
                when design <> 'two_sample' or layout = 'tally' then phase
                when layout = 'history' then if(digit = 1, 'marking', 'recovery')
                when coalesce(phase, event_phase) is not null then coalesce(phase, event_phase)
                when is_recapture or (is_last and has_recaptures) then 'recovery'
                when gets_mark then 'marking'
                -- A carcass survey may fall on a day of marking, but not on the first.
                when only_marks and (fate = 'released' or sample = 1 or tag is not null)
                    then 'marking'
                else 'recovery'
            end as phase,
            -- After a sample that only marked, the last one's new marks could never be recovered.
            case
                when
                    is_plain_tally and is_last and phase is distinct from 'marking'
                    and marked <= examined and bool_or(
                        is_marking_tally or (is_plain_tally and gets_mark and examined is null)
                    ) over (partition by site, year, species, study)
                    then null
                else marked
            end as marked,
            if(is_marking_tally, null, examined) as examined,
            if(is_marking_tally, null, recaptured) as recaptured
        ),
        phase is null and (
            is_marking_tally or (layout = 'fish' and not (design = 'two_sample' and is_certain))
        ) as phase_inferred
    from capture
)

select
    * exclude (
        event_phase, is_certain, is_last, only_marks, has_recaptures, is_plain_tally,
        is_marking_tally
    ),
    design = 'two_sample' and phase_inferred and (
        min(phase) over same_sample < max(phase) over same_sample
        or (phase = 'marking' and has_recaptures)
    ) as phase_in_doubt
from phased
window same_sample as (partition by site, year, species, study, sample)
