-- What the returns count unless season.toml says otherwise, by the records up to each year: the
-- whole run where they come ready made, and else whichever run is known in most aged years.
-- Grain: site, year, species.
with given as (
    select
        site,
        year,
        species,
        escapement,
        terminal_run,
        total_run
    from aged_run

    union all by name

    select
        site,
        coalesce(return_year, brood_year) as year,
        species,
        true as ready_made
    from published_return
)

select distinct
    site,
    year,
    species,
    case
        when bool_or(ready_made) over so_far then 'total_run'
        when
            2 * count(distinct year) filter (terminal_run is not null) over so_far
            > count(distinct year) filter (escapement is not null) over so_far
            then 'terminal_run'
        when
            2 * count(distinct year) filter (total_run is not null) over so_far
            > count(distinct year) filter (escapement is not null) over so_far
            then 'total_run'
        else 'escapement'
    end as measure
from given
window so_far as (partition by site, species order by year)
