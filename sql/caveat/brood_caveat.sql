-- The caveats on each row of brood_table.
-- Grain: site, year, species, subject, code, from_year, from_figure.
with doubts as (
    select
        *,
        'brood' as figure,
        brood_year::varchar as subject
    from brood_doubt
),

found as (
    select * from passed_on_once('doubts')

    union all by name

    select
        site,
        year,
        species,
        'brood' as figure,
        brood_year::varchar as subject,
        unnest([
            caveat_if(
                not complete, 'brood_incomplete',
                if(
                    is_noted, 'The publication notes that its returns are incomplete.',
                    incomplete_brood(missing_years, year)
                    || if(list_has_any(missing_years, gap.return_years), ' ' || gap.detail, '')
                )
            ),
            caveat_if(
                spawners_short, 'no_estimate',
                format(
                    'The escapement of {} is only a minimum, so it gives no returns per spawner.',
                    brood_year
                )
            )
        ], max_depth := 2)
    from brood_total
    left join return_gap as gap using (site, year, species)
)

select * from weighed('found')
