-- The rows that some rules found, as rows of `caveat`: each with its level from the catalogue, and
-- lowered to a note where season.toml accepts it. A rule may leave out the columns it has no use
-- for, and one that passes a caveat on may bring its level and reason along.
create or replace macro weighed(rules) as table
    with widened as (
        select * from query_table(rules)
        union all by name
        select
            null::varchar as study,
            null::varchar as method,
            null::varchar as subject,
            null::varchar as level,
            null::varchar as reason,
            null::varchar as from_figure,
            null::integer as from_year
        where false
    ),

    listed as (
        select
            widened.*,
            coalesce(widened.level, entry.level, 'caution') as own_level,
            entry.phrase as its_phrase,
            entry.number,
            list_filter(
                from_json(season.settings -> 'accept', '[{
                    "code": "varchar", "species": "varchar", "study": "varchar",
                    "figure": "varchar", "reason": "varchar"
                }]'),
                lambda accept: own_level = 'caution' and accept['code'] = widened.code
                and coalesce(accept['species'], widened.species) = widened.species
                and (accept['study'] is null or accept['study'] = widened.study)
                -- The word of one season does not speak for another year's records unasked.
                and coalesce(
                    accept['figure'] = widened.figure, widened.from_year = widened.year, true
                )
            )[1]['reason'] as accepted
        from widened
        left join caveat_codes() as entry using (code)
        left join season using (site, year)
        where widened.code is not null
    )

    select distinct
        site,
        year::integer as year,
        species,
        figure,
        study,
        method,
        code,
        if(accepted is null, own_level, 'note') as level,
        coalesce(detail, upper(its_phrase[1]) || its_phrase[2:] || '.') as detail,
        from_figure,
        from_year::integer as from_year,
        subject,
        coalesce(
            reason, trim(accepted) || if(regexp_matches(accepted, '[.!?]\s*$'), '', '.')
        ) as reason,
        its_phrase as phrase,
        coalesce(number, 0) + case
            when own_level = 'not_estimable' then 0
            when own_level = 'caution' and accepted is null then 1000
            else 2000
        end as place
    from listed;
