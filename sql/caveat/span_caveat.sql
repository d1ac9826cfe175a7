-- A weir count's own caveats, with what the site's other years add to them or take away.
-- Grain: site, year, species, code.
-- Stored: site
with own as (
    select
        site,
        year,
        species,
        list(code) as codes
    from count_caveat
    group by all
),

found as (
    select count_caveat.* from count_caveat
    left join weir_timing using (site, year, species)
    where not (code in ('few_fish', 'count_in_tallies') and vouched_for is true)

    union all by name

    -- One code for each end, whichever evidence shows it.
    select
        site,
        year,
        species,
        'escapement_estimate' as figure,
        'weir' as study,
        unnest([
            caveat_if(
                usually_before > 0 and list_contains(own.codes, 'started_late') is not true,
                'started_late',
                format(
                    'In other years {} of the run came before {}, when this count began.',
                    percent_of(usually_before), strftime(watched_from, '%-d %B')
                )
            ),
            caveat_if(
                usually_after > 0 and list_contains(own.codes, 'stopped_early') is not true,
                'stopped_early',
                format(
                    'In other years {} of the run came after {}, when this count stopped.',
                    percent_of(usually_after), strftime(watched_to, '%-d %B')
                )
            )
        ], max_depth := 2)
    from weir_timing
    inner join weir_span using (site, year, species)
    left join own using (site, year, species)
)

select * from weighed('found')
