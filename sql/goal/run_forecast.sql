-- The forecast of next year's whole run, and the hindcast of each earlier year, beside a plain
-- recent average. It is the sum of the ages in sibling_forecast.
-- Grain: site, year, species.
-- Column year: The year of return.
select
    fit.* exclude (age, method, sibling_age, sibling, broods, as_of, is_outlier, is_latest),
    status_of(caveat) as status,
    note_of(caveat) as note
from forecast_fit as fit
left join forecast_caveat as caveat
    on fit.site = caveat.site and fit.species = caveat.species and fit.year = caveat.forecast_year
where fit.age = 'all'
group by all
