-- The years whose fish are aged, and yet are no returns, since the returns are of the whole run and
-- a harvest of those years is not on record.
-- Grain: site, year, species.
-- Column year: The season that the figures are as of; no later year enters them.
-- Column return_years: Those years.
-- Column is_recent: True where one of them holds back a brood after the last complete one.
with gap as (
    select
        site,
        year as return_year,
        species,
        bool_or(terminal_run is null) as lacks_harvest
    from aged_run
    where escapement is not null and total_run is null and not provisional
    group by all
),

published as (
    select * from published_return
    where returns is not null
),

last_complete as (
    select
        site,
        year,
        species,
        max(brood_year) as brood_year
    from brood_total
    where complete
    group by all
)

select
    site,
    setting.year,
    species,
    list(return_year order by return_year) as return_years,
    bool_or(return_year - setting.youngest_age > coalesce(last_complete.brood_year, 0))
        as is_recent,
    format(
        'The fish of {} are left out, since the returns are of the whole run and {}.',
        if(
            count(*) <= 4, in_words(return_years),
            format('{} years from {} to {}', count(*), min(return_year), max(return_year))
        ),
        if(
            bool_and(lacks_harvest),
            'no harvest is on record for them. Load their harvest and commercial_harvest, as 0 '
            || 'where there was none',
            'their commercial harvest is not on record. Load it as commercial_harvest, or if the '
            || 'earlier returns have none, set returns = "terminal_run" under [history]'
        )
    ) as detail
from history_setting as setting
left join last_complete using (site, year, species)
inner join gap using (site, species)
anti join published using (site, species, return_year)
where setting.measure = 'total_run' and return_year <= setting.year
group by site, setting.year, species
