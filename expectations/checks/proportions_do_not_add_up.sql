-- Published age proportions that do not add up to between 0.95 and 1.05.
-- Severity: warning
-- Table: annual_record
-- When: quantity = 'age_proportion'
-- Message: The age proportions of {period} add up to {value}.
-- Mend: Look for an age that is missing or mistyped.
select
    annual_record.site,
    annual_record.year,
    coalesce('the days from ' || annual_record.start_date, annual_record.year::varchar) as period,
    min(source_file) as source_file,
    min(source_sheet) as source_sheet,
    min(source_line) as source_line,
    round(sum(value), 3) as value
from annual_record
where annual_record.quantity = 'age_proportion'
group by annual_record.site, annual_record.year, annual_record.species, annual_record.start_date
having
    round(sum(annual_record.value), 3) not between 0.95 and 1.05 and max(annual_record.value) <= 1
