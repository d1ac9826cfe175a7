-- Published figures for parts of a year whose days overlap.
-- Severity: warning
-- Table: annual_record
-- When: end_date is not null
-- Column: start_date
-- Message: The period before this one runs until {previous_end}, so some days are counted twice.
-- Mend: Correct the dates, or drop a line that is the total of others.
select
    *,
    max(end_date) over earlier as previous_end
from annual_record
where start_date is not null and value is not null
window
    earlier as (
        partition by site, year, species, quantity, age, method
        order by start_date range between unbounded preceding and interval 1 day preceding
    )
qualify start_date <= previous_end
