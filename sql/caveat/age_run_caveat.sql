-- The caveats on the fish of each age: in the escapement by either composition, and in the run.
-- Grain: site, year, species, figure, method, code.
with methods as (
    select distinct
        site,
        year,
        species,
        method
    from age_stratum
    where source = 'escapement'
),

doubts as (
    select
        *,
        'run_by_age' as figure,
        null::varchar as subject
    from year_doubt
    semi join age_total using (site, year, species)
),

inherited as (
    select * from passed_on('doubts')
),

found as (
    select * from inherited

    union all by name

    select
        site,
        year,
        species,
        'run_by_age' as figure,
        code,
        detail
    from year_caveat
    where code = 'published_kept' and year_caveat.figure = 'age'

    union all by name

    select
        inherited.* replace ('escapement_by_age' as figure),
        methods.method
    from inherited
    inner join methods using (site, year, species)
    where from_figure = 'escapement'

    union all by name

    select * replace ('escapement_by_age' as figure, 'age' as from_figure, year as from_year)
    from age_caveat
    semi join methods using (site, year, species, method)
    where level = 'caution' and age_caveat.from_figure is null

    union all by name

    select
        site,
        year,
        species,
        'escapement_by_age' as figure,
        methods.method,
        'error_left_out' as code,
        'The escapement has no standard error, so this one is that of the ages alone.' as detail
    from methods
    inner join escapement_choice as official using (site, year, species)
    where official.se is null and official.method <> 'weir_count'
)

select * from weighed('found')
