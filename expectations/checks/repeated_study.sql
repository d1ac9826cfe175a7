-- Two studies with one name.
-- Severity: error
-- Table: season
-- When: json_array_length(settings, 'study') > 1
-- Message: An earlier [[study]] has the same name.
-- Mend: Give each study its own `name`, as in the study column of capture_event.
select
    site,
    year,
    source_file,
    format('study.{}.name', position) as column_name,
    study as value
from study_setting
qualify row_number() over (partition by site, year, study order by position) > 1
