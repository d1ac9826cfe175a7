-- The sentence for a group of year_harvest rows whose terminal runs leave out over 5% of the whole
-- run; otherwise NULL.
create or replace macro harvest_elsewhere(year, run_on_site, whole_run) as if(
    sum(run_on_site order by year) filter (whole_run is not null)
    < 0.95 * sum(whole_run order by year),
    format(
        'The returns leave out the commercial harvest, {} of the run. If that catch is of this '
        || 'stock, load it as commercial_harvest and set returns = "total_run" under [history].',
        percent_of(
            1 - sum(run_on_site order by year) filter (whole_run is not null)
            / sum(whole_run order by year)
        )
    ),
    null
);
