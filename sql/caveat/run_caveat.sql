-- The caveats on each year's terminal run.
-- Grain: site, year, species, code.
-- Stored: site
with doubts as (
    select distinct
        site,
        year,
        species,
        year as from_year,
        total_caveat.figure as from_figure,
        code,
        phrase,
        'terminal_run' as figure,
        null::varchar as subject
    from total_caveat
    where level = 'caution' and total_caveat.figure in ('escapement', 'harvest')
),

rules as (
    select * from passed_on('doubts')

    union all by name

    select
        site,
        year,
        species,
        code,
        detail
    from total_caveat
    where code = 'published_kept'

    union all by name

    select
        site,
        year,
        species,
        unnest([
            caveat_if(
                run_total.terminal_run is null, 'no_estimate',
                case
                    when run_total.escapement is null then 'The escapement is not known.'
                    when run_total.permit_harvest is null
                        then 'The harvest is not known, and so neither is the run.'
                    else 'There is no on-site harvest estimate to add, only the harvest on permits.'
                end
            ),
            caveat_if(annual_figure.note is not null, 'published_note', annual_figure.note)
        ], max_depth := 2)
    from run_total
    left join annual_figure using (site, year, species)
),

found as (
    select * replace ('terminal_run' as figure) from rules
)

select * from weighed('found')
