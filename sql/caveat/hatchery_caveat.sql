-- The caveats on each row of hatchery_brood, followed by those of hatchery_share_caveat.
-- Grain: site, year, species, figure, subject, code, from_year, from_figure.
with of_years as (
    select * from year_doubt
    union all by name
    select distinct
        site,
        year,
        species,
        year as from_year,
        'hatchery_share' as from_figure,
        code,
        phrase
    from hatchery_share_caveat as caveat
    where subject = 'all' and level = 'caution' and caveat.from_figure is null
),

doubts as (
    select
        brood.site,
        brood.year,
        brood.species,
        'hatchery_brood' as figure,
        brood.brood_year::varchar as subject,
        doubt.* exclude (site, year, species)
    from hatchery_total as brood
    inner join of_years as doubt
        on
            brood.site = doubt.site and brood.species = doubt.species
            and brood.year >= doubt.from_year
    where
        list_contains(brood.due_years, doubt.from_year) and doubt.from_figure <> 'age'
        and brood.returns_to_date > 0
),

found as (
    select * replace (replace(detail, 'hatchery_share', 'hatchery share') as detail)
    from passed_on('doubts')

    union all by name

    select
        site,
        year,
        species,
        'hatchery_brood' as figure,
        brood_year::varchar as subject,
        unnest([
            caveat_if(not complete, 'brood_incomplete', incomplete_brood(missing_years, year)),
            caveat_if(
                has_vague_marks, 'marks_without_brood',
                'Some marks read in its years of return have no brood year and are left out.'
            )
        ], max_depth := 2)
    from hatchery_total
)

select * from weighed('found')
union all
select * from hatchery_share_caveat
