-- Fish interpolated for each day of a filled outage. Day i of n gets a + (b - a) i / (n + 1),
-- where a and b are the means of the two days before and after.
-- Grain: site, year, species, date.
with days as (
    select
        *,
        unnest(range(1, days + 1))::integer as day_number
    from weir_outage
    where filled is not null
)

select
    site,
    year,
    species,
    start_date + day_number - 1 as date,
    if(days.filled = 0, 0, mean_before + (mean_after - mean_before) * day_number / (days + 1))
        as filled
from days
