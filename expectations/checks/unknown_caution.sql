-- An [[accept]] whose code is not that of a caution.
-- Severity: error
-- Table: season
-- When: json_array_length(settings, '$.accept') > 0
-- Message: No caution has this code. The nearest is {nearest}.
-- Mend: Give the code as `load` shows it. The view caveat_code lists them.
with accepted as (
    select
        site,
        year,
        source_file,
        json_extract_string(settings, '$.accept[*].code') as codes,
        unnest(codes) as value,
        'accept.' || (generate_subscripts(codes, 1) - 1) || '.code' as column_name
    from season
)

select
    accepted.* exclude (codes),
    arg_max(entry.code, jaro_winkler_similarity(entry.code, accepted.value)) as nearest
from accepted
inner join caveat_codes() as entry on entry.level = 'caution'
group by all
having not bool_or(entry.code = accepted.value)
