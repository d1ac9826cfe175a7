-- The season's weir count projected from each day with a count, and its status. The method is in
-- projection_fit.
-- Grain: site, year, species, date.
-- Column days_missed: Days without a count between the first count and this one.
select
    fit.site,
    fit.year,
    fit.species,
    fit.date,
    fit.next_date,
    fit.count_to_date,
    fit.days_missed,
    fit.earlier_years,
    fit.mean_share,
    fit.low_share,
    fit.high_share,
    fit.earlier_mean_count,
    fit.projected,
    fit.projected_low,
    fit.projected_high,
    status_of(caveat) as status,
    note_of(caveat) as note,
    fit.projected_by_timing,
    fit.projected_by_size,
    fit.timing_weight
from projection_fit as fit
left join projection_caveat as caveat
    on
        fit.site = caveat.site and fit.year = caveat.year and fit.species = caveat.species
        and fit.date::varchar = caveat.subject
group by all
