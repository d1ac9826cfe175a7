-- The caveats on the escapement, spawners and harvest that stand for each year in the history, be
-- they from field records or published.
-- Grain: site, year, species, figure, code.
-- Stored: site
with found as (
    select * from escapement_caveat

    union all by name

    select * from removal_caveat
    where figure = 'spawners'

    union all by name

    select harvest_caveat.* from harvest_caveat
    inner join run_total using (site, year, species)
    where run_total.harvest_source = 'survey'

    union all by name

    select
        site,
        year,
        species,
        'escapement' as figure,
        'published' as method,
        'published_as_minimum' as code,
        'The publication says of the escapement: ' || words as detail
    from annual_remark
    inner join run_total using (site, year, species)
    where of_escapement and escapement_origin = 'published'

    union all by name

    select
        site,
        year,
        species,
        'escapement' as figure,
        'published' as method,
        'published_as_zero' as code
    from run_total
    where escapement = 0 and escapement_origin = 'published'

    union all by name

    select * from published_warning
    where figure in ('escapement', 'harvest')

    union all by name

    select
        site,
        year,
        species,
        'harvest' as figure,
        harvest_source as method,
        unnest([
            caveat_if(
                harvest_source = 'permits', 'permit_harvest',
                'The harvest is that reported on permits, which tends to be low.'
            ),
            caveat_if(
                harvest_source = 'published' and harvest_total.estimate is not null,
                'published_kept',
                format(
                    'The published harvest is kept, since the {} on record give only a doubtful '
                    || 'figure over 10% below it.',
                    number_of(harvest_total.parties_interviewed, 'interview', 'interviews')
                )
            )
        ], max_depth := 2)
    from run_total
    left join harvest_total using (site, year, species)
)

select * from weighed('found')
