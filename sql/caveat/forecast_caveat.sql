-- The caveats on each year's forecast. They are as of the site's last year, and the subject is the
-- year of return.
-- Grain: site, year, species, subject, code, from_year, from_figure.
-- Column forecast_year: The year of return.
-- Column is_latest: True for the last year that can be forecast.
with total as (
    select
        fit.* replace (fit.as_of as year),
        'forecast' as figure,
        fit.year as forecast_year,
        fit.year::varchar as subject,
        setting.measure,
        count(*) over (partition by site, species, fit.year) > 1 as has_ages
    from forecast_fit as fit
    inner join review_setting as setting using (site, species)
    qualify fit.age = 'all'
),

aged_year as (
    select distinct
        site,
        species,
        unnest([return_year, brood_year]) as from_year,
        unnest([false, true]) as is_brood
    from brood_return
    semi join review_setting using (site, year, species)
    where returns is not null and not provisional
),

doubts as (
    select
        total.site,
        total.year,
        total.species,
        total.figure,
        total.subject,
        doubt.* exclude (site, year, species)
    from return_doubt as doubt
    inner join aged_year using (site, species, from_year)
    inner join total using (site, species)
    where
        total.has_ages and doubt.from_year < total.forecast_year and doubt.part <> 'spawners'
        and aged_year.is_brood = (doubt.part = 'brood')
        and (doubt.part not in ('harvest', 'harvest_age') or total.measure <> 'escapement')
),

commercial as (
    select
        site,
        species,
        total.forecast_year,
        harvest_elsewhere(run.year, run.run_on_site, run.whole_run) as elsewhere
    from total
    inner join year_harvest as run using (site, species)
    where total.measure = 'terminal_run' and run.year < total.forecast_year
    group by site, species, total.forecast_year
),

found as (
    select * from passed_on_once('doubts')

    union all by name

    select
        site,
        year,
        species,
        figure,
        subject,
        unnest([
            caveat_if(
                forecast is null, 'no_estimate',
                if(
                    has_ages,
                    format('The run of {} is not known at every age.', forecast_year - 1) || if(
                        measure = 'total_run' and gap.detail is null,
                        ' If a blank age in its table means none, give the file blank_is_zero.', ''
                    ),
                    'A sibling forecast needs 5 or more earlier broods whose returns are known at '
                    || 'two successive ages.'
                )
            ),
            caveat_if(
                forecast is not null and hindcasts < 5, 'few_hindcasts',
                format(
                    'The forecast could be tried on {}, so its error is poorly known.',
                    if(hindcasts = 0, 'no earlier run', 'only ' || number_of(
                        hindcasts, 'earlier run', 'earlier runs'
                    ))
                )
            ),
            caveat_if(
                is_outlier, 'sibling_unlike_earlier',
                format(
                    'The return of an age in {} was far outside those of earlier years, so the '
                    || 'nearest of them was used to forecast its older sibling.', forecast_year - 1
                )
            ),
            -- By chance alone this befalls 2 forecasts in 100.
            caveat_if(
                forecast is not null and greatest(hindcasts_low, hindcasts - hindcasts_low) >= 9,
                'hindcasts_one_sided',
                format(
                    'The sibling forecast was too {} in {} of the last {} years.',
                    if(hindcasts_low >= 9, 'low', 'high'),
                    greatest(hindcasts_low, hindcasts - hindcasts_low), hindcasts
                )
            ),
            caveat_if(
                has_ages and measure = 'escapement', 'harvest_left_out',
                'The returns leave out the harvest, so the forecast is of the escapement alone.'
            ),
            caveat_if(has_ages and elsewhere is not null, 'harvest_left_out', elsewhere),
            caveat_if(
                is_latest and gap.return_years[-1] >= forecast_year, 'years_lack_harvest',
                gap.detail
            )
        ], max_depth := 2)
    from total
    left join commercial using (site, species, forecast_year)
    left join return_gap as gap using (site, year, species)
)

select
    caveat.*,
    total.forecast_year,
    total.is_latest
from weighed('found') as caveat
inner join total using (site, year, species, subject)
