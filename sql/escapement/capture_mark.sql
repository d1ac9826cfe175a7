-- What each row says of marks: whether its fish had one from an earlier sample, or got its first.
-- Grain: site, year, species, study, and the line of the file.
-- Stored: season
with capture as (
    select
        labelled_capture.* exclude (event, sample_key),
        study_sample.sample,
        study_sample.label,
        study_sample.named_phase,
        study_sample.new_marks,
        tag_lost or coalesce(recaptured > 0, false)
        or (layout = 'fish' and len(marks_carried) > 0) as shows_mark
    from labelled_capture
    inner join study_sample using (site, year, species, study, sample_key)
)

select
    * exclude (new_marks, shows_mark),
    coalesce('tag ' || tag, 'row ' || row_number() over (
        same_study order by source_file, source_sheet, source_line, sample, phase, stratum
    )) as fish,
    case
        when tag is not null and sample > min(sample) over same_tag then true
        when not (shows_mark and is_named and layout = 'fish') then shows_mark
        -- A fish caught again in the event that marked it is no recapture.
        when len(marks_carried) > 0 and list_has_all(new_marks, marks_carried) then false
        else
            sample > 1
            or not bool_or(tag is not null and fate = 'released' and not shows_mark)
                over same_sample
    end as is_recapture,
    not is_recapture and not shows_mark and case
        when layout = 'tally' then coalesce(marked > 0, false)
        when fate = 'dead' then false
        when count(tag) over same_study > 0 then tag is not null
        when len(mark_given) = 0 then false
        -- A mark that fish with other marks get too is the punch for a fish already examined.
        else
            not bool_or(shows_mark and not (is_named and marks_carried = mark_given)) over same_mark
    end as gets_mark
from capture
window
    same_study as (partition by site, year, species, study),
    same_sample as (partition by site, year, species, study, sample),
    same_tag as (partition by site, year, species, study, tag),
    same_mark as (partition by site, year, species, study, mark_given)
