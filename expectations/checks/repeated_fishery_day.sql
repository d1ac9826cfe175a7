-- An open day that is listed twice for one fishery and stratum, which would expand the harvest too
-- far. A day that names no fishery is a day of each.
-- Severity: error
-- Table: fishery_day
-- Column: date
-- Message: This day is also on line {first_line}.
-- Mend: List each open day once for each fishery and stratum. If two crews worked different places,
--   name each place under stratum, here and in the interviews.
with days as (
    select
        *,
        bool_or(fishery is null) over (partition by site, year, date, stratum) as is_of_all
    from fishery_day
    where date is not null
)

select
    *,
    first_value(source_line) over same_day as first_line
from days
window
    same_day as (
        partition by site, year, date, stratum, if(is_of_all, null, fishery)
        order by source_file, source_sheet, source_line
    )
qualify row_number() over same_day > 1
