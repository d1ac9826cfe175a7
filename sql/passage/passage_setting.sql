-- The [passage] settings of each season that has sampled counts.
-- Grain: site, year.
-- Column day_starts: Minutes after midnight at which the count day begins.
-- Column day_minutes: Minutes of the day in which fish are taken to pass.
-- Column hours_declared: True where season.toml gives the length of the day.
-- Column void_clarity: The codes for clarity at which a count is not used.
-- Column blank_is_zero: True where a blank count means no fish, if the clarity was good.
-- Column absent_is_zero: True where a watch that has no row saw no fish.
-- Column min_counts_per_shift: The fewest counts from which a shift is expanded.
-- Column min_shifts_per_day: The fewest shifts from which a day is expanded.
-- Column min_share_seen: The least share_seen at which a part day is expanded.
select
    site,
    year,
    60 * coalesce((settings ->> '$.passage.day_starts')::double, 0) as day_starts,
    60 * coalesce((settings ->> '$.passage.day_hours')::double, 24) as day_minutes,
    (settings ->> '$.passage.day_hours') is not null as hours_declared,
    coalesce((settings -> '$.passage.void_clarity')::varchar[], []) as void_clarity,
    coalesce((settings ->> '$.passage.blank_is_zero')::boolean, false) as blank_is_zero,
    coalesce((settings ->> '$.passage.absent_watches') = 'zero', false) as absent_is_zero,
    coalesce((settings ->> '$.passage.min_counts_per_shift')::integer, 4) as min_counts_per_shift,
    coalesce((settings ->> '$.passage.min_shifts_per_day')::integer, 2) as min_shifts_per_day,
    coalesce((settings ->> '$.passage.min_share_seen')::double, 0.25) as min_share_seen
from season
