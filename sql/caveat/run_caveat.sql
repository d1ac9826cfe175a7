-- The caveats on each year's terminal run.
-- Grain: site, year, species, code.
-- Stored: site
with doubts as (
    select
        *,
        'terminal_run' as figure,
        null::varchar as subject
    from year_doubt
    where from_figure in ('escapement', 'harvest')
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
    from year_caveat
    where code = 'published_kept' and figure <> 'age'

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
