-- An open day that is listed twice, which would expand the harvest too far.
-- Severity: error
-- Table: fishery_day
-- Column: date
-- Message: This day is also on line {first_line}.
-- Mend: List each open day once.
select
    *,
    first_value(source_line) over same_day as first_line
from fishery_day
where date is not null
window same_day as (partition by site, year, date order by source_file, source_sheet, source_line)
qualify row_number() over same_day > 1
