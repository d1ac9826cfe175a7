-- A tag or batch mark recovered in a two-sample study that was never given.
-- Severity: warning
-- Table: capture_event
-- When: layout = 'fish' and phase = 'recovery'
-- Message: No fish of study {study} was given this, so the recapture belongs to no marking stratum.
-- Mend: Check it against the marking records; case and leading zeros count. Enter a mark that could
--   not be read as `unreadable`.
with marks as (
    select
        site,
        year,
        species,
        study,
        phase,
        source_file,
        source_sheet,
        source_line,
        'tag' as column_name,
        tag as value,
        phase = 'marking' as is_given
    from tag_sighting
    where design = 'two_sample' and not (tag_lost and phase = 'recovery')
    union all
    select
        site,
        year,
        species,
        study,
        phase,
        source_file,
        source_sheet,
        source_line,
        'marks_carried' as column_name,
        trim(unnest(string_split(mark_given, '+'))) as value,
        true as is_given
    from capture_event
    union all
    select
        site,
        year,
        species,
        study,
        phase,
        source_file,
        source_sheet,
        source_line,
        'marks_carried' as column_name,
        trim(unnest(string_split(marks_carried, '+'))) as value,
        false as is_given
    from capture_event
    where tag is null and marks_carried != 'unreadable'
)

select * from marks
qualify
    phase = 'recovery'
    and not bool_or(is_given) over (partition by site, year, species, study, column_name, value)
    and bool_or(is_given and phase = 'marking')
        over (partition by site, year, species, study, column_name)
