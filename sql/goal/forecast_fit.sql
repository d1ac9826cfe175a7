-- Each year's forecast from earlier years alone. For an age, ln(returns) is regressed on ln(its
-- younger sibling's), with 1 added to a series that has zeros and no bias correction. An age with
-- fewer than 5 such pairs takes the mean of the last 5 years. A sibling over 5 times outside the
-- range seen is taken at the range's end. The age 'all' is the sum of the ages.
-- Errors and intervals come from the forecasts of the 10 years before.
-- Grain: site, year, species, age.
-- Stored: site
-- Column year: The year of return.
-- Column is_outlier: True where the sibling is that far out; for 'all', that of an age with a tenth
--   of the run.
-- Column is_latest: True for the last year that can be forecast.
with run as (
    select
        *,
        list_avg(list(actual) over last_five) as recent_average,
        (min(sibling) over so_far = 0)::integer as sibling_shift,
        (min(actual) over earlier = 0)::integer as shift,
        list(struct_pack(sibling, actual)) filter (sibling + actual is not null) over earlier
            as pairs
    from sibling_run
    window
        by_year as (partition by site, species, age order by year),
        so_far as (by_year rows unbounded preceding),
        earlier as (by_year rows between unbounded preceding and 1 preceding),
        last_five as (by_year range between 5 preceding and 1 preceding)
),

logged as (
    select
        site,
        year,
        species,
        age,
        unnest(pairs) as pair,
        ln(pair['sibling'] + sibling_shift) as x,
        ln(pair['actual'] + shift) as y
    from run
    where len(pairs) >= 5 and sibling is not null
),

line as (
    select
        site,
        year,
        species,
        age,
        count(*)::integer as broods,
        regr_slope(y, x order by x, y) as slope,
        regr_intercept(y, x order by x, y) as intercept,
        min(x) as least_x,
        max(x) as most_x
    from logged
    group by all
    having max(x) > min(x)
),

by_age as (
    select
        run.* exclude (sibling_shift, shift, pairs, sibling_age, sibling),
        if(slope is null, null, sibling_age) as sibling_age,
        if(slope is null, null, sibling) as sibling,
        line.broods,
        ln(sibling + sibling_shift) as x,
        coalesce(x < least_x - ln(5) or x > most_x + ln(5), false) as is_outlier,
        if(is_outlier, least(greatest(x, least_x), most_x), x) as predictor,
        if(slope is null, 'average', 'sibling') as method,
        if(
            slope is null, recent_average,
            greatest(exp(least(intercept + slope * predictor, 30)) - shift, 0)
        ) as forecast,
        bool_or(slope is not null) over (partition by site, year, species) as has_line
    from run
    left join line using (site, year, species, age)
),

with_total as (
    select * exclude (after_whole_run, x, predictor) from by_age
    where has_line and forecast is not null

    union all by name

    select
        site,
        year,
        species,
        as_of,
        'all' as age,
        'sibling' as method,
        has_line,
        if(
            has_line and bool_and(after_whole_run and forecast is not null),
            sum(forecast order by age), null
        ) as forecast,
        if(count(recent_average) = count(*), sum(recent_average order by age), null)
            as recent_average,
        if(count(actual) = count(*), sum(actual order by age), null) as actual,
        coalesce(
            max(greatest(by_age.forecast, by_age.recent_average)) filter (is_outlier)
            > sum(by_age.forecast) / 10, false
        ) as is_outlier,
        bool_or(confidential) as confidential
    from by_age
    group by site, year, species, as_of, has_line
),

tried as (
    select
        * replace (bool_or(confidential) over (partition by site, species) as confidential),
        year = max(year) over (partition by site, species) as is_latest,
        count(distinct year) over (partition by site, species) as years,
        coalesce(list(struct_pack(
            is_low := (forecast < actual)::integer,
            own := abs(forecast - actual) / actual,
            plain := abs(recent_average - actual) / actual,
            square := pow(ln((actual + 1) / (forecast + 1)), 2)
        )) filter (actual > 0 and forecast + recent_average is not null) over (
            partition by site, species, age order by year
            range between 10 preceding and 1 preceding
        ), []) as misses
    from with_total
),

scored as (
    select
        *,
        len(misses)::integer as hindcasts,
        if(hindcasts >= 3, misses, null) as enough,
        list_avg(list_transform(enough, lambda miss: miss['own'])) as forecast_error,
        list_avg(list_transform(enough, lambda miss: miss['plain'])) as average_error,
        exp(
            t_multiplier(0.95, greatest(hindcasts, 3))
            * sqrt(list_avg(list_transform(enough, lambda miss: miss['square'])))
        ) as factor
    from tried
    -- One year's ages are no series, and deserve no word on forecasts.
    where has_line or (is_latest and years > 2)
),

-- A year whose earlier records counted the returns otherwise could not have had this forecast.
unlike as (
    select
        site,
        year + 1 as year,
        species
    from return_measure as earlier
    where exists (
        select 1 from history_setting as setting
        where
            earlier.site = setting.site and earlier.species = setting.species and setting.is_latest
            and setting.declared_measure is null and earlier.measure <> setting.measure
    )
)

select
    site,
    year,
    species,
    age,
    forecast,
    forecast / factor as ci_low,
    forecast * factor as ci_high,
    method,
    sibling_age,
    sibling,
    broods,
    recent_average,
    hindcasts,
    coalesce(list_sum(list_transform(misses, lambda miss: miss['is_low'])), 0)::integer
        as hindcasts_low,
    forecast_error,
    average_error,
    case
        when method = 'average' then null
        when forecast_error <= average_error then 'sibling'
        when forecast_error > average_error then 'average'
    end as better,
    actual,
    confidential,
    as_of,
    is_outlier,
    is_latest
from scored
where is_latest or (site, year, species) not in (select (site, year, species) from unlike)
