-- The cautions that a year passes on to broods, goals and forecasts: those of year_doubt, those on
-- the ages of its harvest, and the warnings about its published figures.
-- Grain: site, species, from_year, part, code, phrase.
-- Column year: The same as from_year.
-- Column part: The figure in doubt; for brood, the returns of that year's brood.
-- Column phrase: The catalogue's phrase, or for a warning about annual_record its whole sentence.
with warned as (
    select
        site,
        year,
        species,
        figure as part,
        'annual_record' as from_figure,
        code,
        detail as phrase
    from (
        select * from year_caveat
        where figure = 'age' and method = 'published' and code = 'unanswered_warning'
        union all
        select * from published_warning
        where figure <> 'age'
    ) as warning
    where level = 'caution'
),

doubt as (
    select * from warned

    union all by name

    select * from (
        select
            * exclude (from_year),
            from_figure as part
        from year_doubt
    ) as own
    anti join warned using (site, year, species, part, code)

    union all by name

    select distinct
        site,
        year,
        species,
        figure as part,
        figure as from_figure,
        code,
        phrase
    from sample_caveat as caveat
    inner join age_total using (site, year, species)
    where
        figure = 'harvest_age' and caveat.method = age_total.harvest_method
        and level = 'caution' and caveat.from_figure is null
)

select
    *,
    year as from_year
from doubt
