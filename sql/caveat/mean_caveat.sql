-- The doubts that the means of each period inherit from their years.
-- Grain: site, year, species, subject, code, from_year, from_figure.
with used as (
    select
        site,
        year,
        species,
        quantity || ', ' || period as subject,
        from_year,
        unnest(sources) as from_figure
    from period_figure

    union all

    select
        site,
        year,
        species,
        'age, ' || period as subject,
        unnest(range(first_year, last_year + 1)) as from_year,
        'age' as from_figure
    from history_period
),

doubts as (
    select
        used.*,
        'mean' as figure,
        doubt.code,
        doubt.phrase
    from used
    inner join year_doubt as doubt using (site, species, from_year, from_figure)
),

found as (
    select * from passed_on('doubts')
)

select * from weighed('found')
