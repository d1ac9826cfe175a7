-- Each handling of a tagged fish, beside its first. `moment` orders a study's rows: by date, or by
-- sample. `repeat` says what is wrong where a tag seems to be put on a second time.
with doubts as (select columns('^(site|year|species|study|doubt)$') from study_doubt),

sighting as (
    select
        capture_mark.*,
        -- A study is not refused for breaking the rules of a design that it may not have.
        study.design = 'two_sample' and coalesce(doubt != 'design', true) as is_two_sample,
        if(bool_and(date is not null) over study_rows, date - date '1970-01-01', sample) as moment
    from capture_mark
    inner join study using (site, year, species, study)
    left join doubts using (site, year, species, study)
    where layout = 'fish' and tag is not null
    window study_rows as (partition by site, year, species, study)
),

compared as (
    select
        *,
        row_number() over same_tag > 1 as is_later,
        first_value(struct_pack(
            source_file, source_line, moment, sample, phase, sex, length_mm, mark_given
        )) over same_tag as first
    from sighting
    window same_tag as (
        partition by site, year, species, study, tag
        order by moment, phase, len(marks_carried), source_file, source_line
    )
)

select
    *,
    first.source_file as first_file,
    first.source_line as first_line,
    case
        when not is_later or len(marks_carried) > 0 then null
        when coalesce(phase, '') != coalesce(first.phase, '') then null
        when is_two_sample and phase = 'recovery' then null
        when is_two_sample and phase = 'marking' and label is null
            -- Two fish are seldom of one length.
            then if(abs(length_mm / first.length_mm - 1) <= 0.01, 'unsure', 'given twice')
        when is_two_sample and phase = 'marking' and sample != first.sample then 'unsure'
        when moment = first.moment and sample = first.sample then 'unsure'
    end as repeat
from compared
