-- The doubts that each season's ranks inherit from the years that they are among.
-- Grain: site, year, species, subject, code, from_year, from_figure.
with ranked as (
    select
        site,
        year,
        species,
        unnest([
            if(escapement_rank is null, null, 'escapement'),
            if(harvest_rank is null, null, 'harvest'),
            if(terminal_run_rank is null, null, 'terminal_run')
        ]) as subject
    from run_total
),

doubts as (
    select
        own.*,
        'rank' as figure,
        doubt.* exclude (site, year, species)
    from ranked as own
    semi join season using (site, year)
    inner join ranked as other
        on
            own.site = other.site and own.species = other.species and own.subject = other.subject
            and own.year >= other.year
    inner join year_doubt as doubt
        on other.site = doubt.site and other.species = doubt.species and other.year = doubt.year
    where
        own.subject = doubt.from_figure
        or (own.subject = 'terminal_run' and doubt.from_figure in ('escapement', 'harvest'))
),

found as (
    select * from passed_on('doubts')
)

select * from weighed('found')
