-- A sampled fish that is entered twice: the same day and identifier, or the same day, card and
-- number. Equal rows with neither are different fish.
-- Severity: warning
-- Table: asl_sample
-- When: fish_id is not null or fish_number is not null
-- Message: The same fish is on line {first_line} of {first_file}, and both are counted.
-- Mend: Drop the line if it is a repeat; otherwise correct its card, number or identifier.
with numbered as not materialized (
    select
        *,
        -- A number without a card starts again at will, so there the fish must be alike as well.
        case
            when fish_id is null and card is null then hash(sex, age, length_mm)
        end as likeness,
        hash(site, year, species, source, date, fish_id, card, fish_number, likeness) as fingerprint
    from asl_sample
    where fish_id is not null or fish_number is not null
),

-- Sorting finds the few repeats among millions of fish sooner than grouping does.
suspects as (
    select fingerprint from numbered
    qualify fingerprint = lag(fingerprint) over (order by fingerprint)
)

select
    n.*,
    if(n.fish_id is null, 'fish_number', 'fish_id') as column_name,
    coalesce(n.fish_id, n.fish_number) as value,
    first_value(n.source_line) over same_fish as first_line,
    first_value(n.source_file) over same_fish as first_file
from numbered as n
semi join suspects as s on n.fingerprint = s.fingerprint
window
    same_fish as (
        partition by
            n.site,
            n.year,
            n.species,
            n.source,
            n.date,
            n.fish_id,
            n.card,
            n.fish_number,
            n.likeness
        order by n.source_file, n.source_sheet, n.source_line
    )
qualify row_number() over same_fish > 1
