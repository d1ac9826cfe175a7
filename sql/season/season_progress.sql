-- Whether each season is still under way. season.toml may say. Otherwise it is if it is the site's
-- latest, has not been published, and either its main count stops before the run does or its
-- fishery calendar runs on past the interviews. Today's date plays no part.
-- Grain: site, year.
-- Stored: site, even with no records
-- Column under_way: True where the season's figures are provisional.
-- Column declared: True where season.toml says whether the season is finished.
with main_count as (
    select
        site,
        year,
        weir_span.species,
        weir_span.watched_to as last_date
    from weir_span
    inner join season using (site, year)
    qualify row_number() over (
        partition by site, year
        order by
            weir_span.species = season.species desc, weir_span.total desc, weir_span.species asc
    ) = 1
),

unfinished as (
    select
        site,
        year,
        if(code = 'ends_in_zeros', null, main_count.last_date) as last_date,
        true as is_open
    from main_count
    inner join unfinished_count using (site, year, species)

    union all

    select
        site,
        year,
        date - 1 as last_date,
        true as is_open
    from harvest_calendar
    where not entered
),

published as (
    select
        site,
        max(year) as last_published
    from annual_record
    where quantity = 'escapement' and value is not null and start_date is null
    group by site
)

select
    site,
    year,
    coalesce(
        not (season.settings ->> 'finished')::boolean,
        year = max(year) over (partition by site)
        and year > coalesce(published.last_published, 0)
        and (season.settings ->> 'citation') is null
        and bool_or(unfinished.is_open and coalesce(unfinished.last_date < season.end_date, true)),
        false
    ) as under_way,
    (season.settings ->> 'finished') is not null as declared
from season
left join unfinished using (site, year)
left join published using (site)
group by site, year, season.settings, season.end_date, published.last_published
