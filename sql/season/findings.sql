-- The warnings that stand against the stored data, waived or not.
-- Grain: site, year, check, and the line at fault.
-- Column value: Value at fault.
select
    site,
    year,
    severity,
    check_name,
    table_name,
    source_file,
    source_sheet,
    source_line,
    column_name,
    value,
    message,
    mend,
    waiver,
    load_id
from meta.finding
