-- Rules for the doubts that figures inherit. `doubts` has a row for each figure and subject, and
-- each row of year_doubt that it was computed from. One sentence names all the years of a doubt.
create or replace macro passed_on(doubts) as table
    with gathered as (
        select
            *,
            list_sort(list_distinct(list(from_year) over (
                partition by site, year, species, figure, subject, from_figure, code
            ))) as from_years
        from query_table(doubts)
    )

    select
        site,
        year,
        species,
        figure,
        subject,
        code,
        from_figure,
        from_year,
        format(
            'The {}{} {} in doubt: {}.',
            if(from_figure = 'age', 'ages', from_figure),
            case
                when figure in ('terminal_run', 'run_by_age') then ''
                when len(from_years) <= 4 then ' of ' || in_words(from_years)
                else format(
                    ' of {} years from {} to {}', len(from_years), from_years[1], from_years[-1]
                )
            end,
            if(from_figure in ('age', 'spawners'), 'are', 'is'),
            array_to_string(list_sort(list_distinct(list(phrase) over same_years)), '; ')
        ) as detail
    from gathered
    window same_years as (
        partition by site, year, species, figure, subject, from_figure, from_years
    );
