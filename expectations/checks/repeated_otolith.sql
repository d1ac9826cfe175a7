-- The same specimen of a sample, twice.
-- Severity: warning
-- Table: otolith
-- When: specimen is not null and sample_id is not null
-- Column: specimen
-- Message: This specimen of sample {sample_id} is also on line {first_line}, and both are counted.
-- Mend: Drop the line if it is a repeat or a second reading; otherwise correct its number.
select
    *,
    first_value(source_line) over same_otolith as first_line
from otolith
where specimen is not null and sample_id is not null
window
    same_otolith as (
        partition by site, year, species, date, sample_id, specimen
        order by source_file, source_sheet, source_line
    )
qualify row_number() over same_otolith > 1
