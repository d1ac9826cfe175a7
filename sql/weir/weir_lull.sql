-- Each stretch of three or more days on which the count of adults is exactly zero, with how hard
-- fish were running on either side. A run tails off, so zeros hard against a strong run may stand
-- for days on which nobody counted.
-- Grain: site, year, species, start_date.
-- Stored: season
-- Column start_date: First day of zeros.
-- Column end_date: Last day of zeros.
-- Column days: Days of zeros.
-- Column least_before: Fewest adults on one of the three days before; 0 if there are not three.
-- Column least_after: The same for the three days after.
-- Column likely_missed: Adults that the days would hold, at the median of the three on each side.
-- Column adults_before: Adults counted before the zeros.
-- Column adults_after: Adults counted after them.
with days as (
    select
        site,
        year,
        species,
        date,
        abs(adults) < 1e-9 as is_zero,
        count(*) filter (not is_zero) over so_far as stretch,
        [
            lag(adults, 1, 0) over so_far, lag(adults, 2, 0) over so_far,
            lag(adults, 3, 0) over so_far
        ] as before,
        [
            lead(adults, 1, 0) over so_far, lead(adults, 2, 0) over so_far,
            lead(adults, 3, 0) over so_far
        ] as after,
        sum(adults) over so_far as passed,
        sum(adults) over (partition by site, year, species) as total
    from weir_spread_day
    where adults is not null
    window so_far as (partition by site, year, species order by date)
)

select
    site,
    year,
    species,
    min(date) as start_date,
    max(date) as end_date,
    count(*) as days,
    list_min(arg_min(before, date)) as least_before,
    list_min(arg_max(after, date)) as least_after,
    count(*) * (list_median(arg_min(before, date)) + list_median(arg_max(after, date))) / 2
        as likely_missed,
    round(min(passed), 6) as adults_before,
    round(min(total - passed), 6) as adults_after
from days
where is_zero
group by site, year, species, stretch
having count(*) >= 3
