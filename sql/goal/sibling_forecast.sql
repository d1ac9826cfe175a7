-- The sibling forecast of each age for next year, and the hindcast of each earlier year, beside a
-- plain recent average. The method is in forecast_fit, and the sum of the ages in run_forecast.
-- Grain: site, year, species, age.
-- Column year: The year of return.
select
    fit.* exclude (as_of, is_outlier, is_latest),
    status_of(caveat) as status,
    note_of(caveat) as note
from forecast_fit as fit
left join forecast_caveat as caveat
    on
        fit.site = caveat.site and fit.species = caveat.species and fit.year = caveat.forecast_year
        -- These two are of the whole run.
        and caveat.code not in ('no_estimate', 'hindcasts_one_sided')
where fit.age <> 'all'
group by all
