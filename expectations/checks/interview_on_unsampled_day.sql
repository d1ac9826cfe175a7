-- Interviews on a day that fishery_day does not list as open and sampled.
-- Severity: warning
-- Table: interview
-- When: exists (from fishery_day)
-- Column: date
-- Mend: Correct the date, or list the day in fishery_day as sampled.
select
    i.*,
    if(
        d.date is null,
        'The fishery is not listed as open on this day. Its catch is added without expansion.',
        'This day is listed as not sampled, so its interviews are left out of the estimate.'
    ) as message
from interview as i
semi join fishery_day as f on i.site = f.site and i.year = f.year
left join fishery_day as d on i.site = d.site and i.year = d.year and i.date = d.date
where d.sampled is not true and i.date is not null
qualify
    row_number() over (partition by i.site, i.year, i.date order by i.source_file, i.source_line)
    = 1
