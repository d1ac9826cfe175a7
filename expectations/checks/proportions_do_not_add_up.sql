-- Published age proportions that do not add up to between 0.95 and 1.05.
-- Severity: warning
-- Table: annual_record
-- When: quantity = 'age_proportion'
-- Message: The age proportions of {period} add up to {value}.
-- Mend: Look for an age that is missing or mistyped.
select
    site, year,
    coalesce('the days from ' || start_date, year::varchar) as period,
    min(source_file) as source_file,
    min(source_sheet) as source_sheet,
    min(source_line) as source_line,
    round(sum(value), 3) as value
from annual_record
where quantity = 'age_proportion'
group by site, year, species, start_date
having round(sum(annual_record.value), 3) not between 0.95 and 1.05 and max(annual_record.value) <= 1
