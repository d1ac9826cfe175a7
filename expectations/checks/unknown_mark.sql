-- A tag or batch mark recovered in a two-sample study that was never given.
-- Severity: warning
-- Table: capture_event
-- When: layout = 'fish' and phase = 'recovery'
-- Message: No fish of study {study} was given this, so it leads back to no marking stratum.
-- Mend: Check it against the marking records; case and leading zeros count. Enter a mark that could
--   not be read as `unreadable`.
with marks as (
    select
        *,
        'tag' as column_name,
        tag as value,
        phase = 'marking' as is_given
    from tag_sighting
    where design = 'two_sample' and not (tag_lost and phase = 'recovery')
    union all by name
    select
        *,
        'marks_carried' as column_name,
        trim(unnest(string_split(mark_given, '+'))) as value,
        true as is_given
    from capture_event
    union all by name
    select
        *,
        'marks_carried' as column_name,
        trim(unnest(string_split(marks_carried, '+'))) as value,
        false as is_given
    from capture_event
    where tag is null and marks_carried != 'unreadable'
),

judged as (
    select
        *,
        bool_or(is_given) over same_mark as was_given,
        bool_or(is_given and phase = 'marking') over same_kind as has_marking_records
    from marks
    window
        same_kind as (partition by site, year, species, study, column_name),
        same_mark as (partition by site, year, species, study, column_name, value)
)

select * from judged
where phase = 'recovery' and has_marking_records and not was_given
