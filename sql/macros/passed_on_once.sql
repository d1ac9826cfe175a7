-- passed_on, for rows of return_doubt. A warning about a file is one row for all its years.
create or replace macro passed_on_once(doubts) as table
    with of_years as (
        select * from query_table(doubts)
        where from_figure <> 'annual_record'
    )

    select
        * replace (
            regexp_replace(
                detail, '^The harvest_age( of .*?) is in', 'The ages of the harvest\1 are in'
            ) as detail
        )
    from passed_on('of_years')

    union all by name

    select
        site,
        year,
        species,
        figure,
        subject,
        code,
        from_figure,
        phrase as detail,
        min(from_year) as from_year
    from query_table(doubts)
    where from_figure = 'annual_record'
    group by all;
