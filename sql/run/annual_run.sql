-- Each year's escapement, harvest and terminal run, from field records where there are any and
-- otherwise from published figures, with a status for each. The sums are in run_total.
-- Grain: site, year, species.
-- Stored: site
-- Column status: ok, caution or not_estimable, for the terminal run.
with parts as (
    select
        site,
        year,
        species,
        bool_or(figure = 'escapement') as of_escapement,
        bool_or(figure = 'harvest') as of_harvest,
        bool_or(figure = 'spawners') as of_removals
    from total_caveat
    where level = 'caution'
    group by all
)

select
    run_total.* exclude (
        escapement_provisional, harvest_provisional, provisional, escapement_rank, escapement_years,
        harvest_rank, harvest_years, terminal_run_rank, terminal_run_years, spawners, adult_spawners
    ),
    status_of(caveat) as status,
    note_of(caveat) as note,
    escapement_rank,
    escapement_years,
    harvest_rank,
    harvest_years,
    terminal_run_rank,
    terminal_run_years,
    case
        when escapement is null then 'not_estimable'
        when of_escapement then 'caution'
        else 'ok'
    end as escapement_status,
    case
        when harvest is null then 'not_estimable'
        when of_harvest then 'caution'
        else 'ok'
    end as harvest_status,
    provisional,
    spawners,
    adult_spawners,
    if(of_removals, 'caution', escapement_status) as spawners_status
from run_total
left join parts using (site, year, species)
left join run_caveat as caveat using (site, year, species)
group by all
