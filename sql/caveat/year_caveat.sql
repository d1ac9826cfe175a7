-- The caveats on the figures that stand for each year in the history: those of total_caveat, and
-- those on its ages, be they from field records or published.
-- Grain: site, year, species, figure, code.
-- Stored: site
with ages as (
    select distinct
        site,
        year,
        species,
        method,
        scales_set_aside
    from age_total
),

found as (
    select age_caveat.* from age_caveat
    semi join ages using (site, year, species, method)

    union all by name

    select published_warning.* from published_warning
    inner join ages using (site, year, species)
    where figure = 'age' and ages.method is null

    union all by name

    select
        site,
        year,
        species,
        'age' as figure,
        'published' as method,
        'published_kept' as code,
        'The published ages are kept, since the scales are too few or miss much of the run.'
            as detail
    from ages
    where scales_set_aside
)

select * from total_caveat
union all
select * from weighed('found')
