-- A goal range from percentiles of the past spawners, or the reason why that approach does not
-- apply. The method is in percentile_range.
-- Grain: site, year, species.
select
    percentile_range.* exclude (rate_is_known, too_few, too_harvested, too_alike, applies) replace (
        if(applies, goal_low, null) as goal_low,
        if(applies, goal_high, null) as goal_high,
        if(applies, low_percentile, null) as low_percentile,
        if(applies, high_percentile, null) as high_percentile
    ),
    status_of(percentile_caveat) as status,
    note_of(percentile_caveat) as note
from percentile_range
left join percentile_caveat using (site, year, species)
group by all
