-- Each capture in the form that its study's design reads: a history spread into a row for each
-- digit that caught it, and a row that the design cannot read given its problem.
-- Grain: site, year, species, study, and the line of the file, with each capture of a history.
with spread as (
    select
        capture_mark.* exclude (is_named, named_phase),
        study.design,
        study.digits,
        study.event_dates,
        unnest(coalesce(nullif(list_filter(
            range(1, length(capture_mark.history) + 1), lambda i: capture_mark.history[i] <> '0'
        ), []), [null]))::integer as digit
    from capture_mark
    inner join study using (site, year, species, study)
)

select
    * exclude (digits, event_dates) replace (
        case
            when layout <> 'history' then date
            when len(event_dates) = digits then event_dates[digit]
        end as date,
        case
            when layout <> 'history' then fate
            when history[digit] = '2' then 'dead'
            else 'released'
        end as fate
    ),
    case
        when layout = 'history' and digit is null then 'empty history'
        when length(history) <> digits then 'short history'
        when layout = 'history' and design = 'two_day_trips' then 'wrong layout'
        when layout <> 'history' and digits is not null then 'mixed layouts'
        when layout = 'tally' and design = 'jolly_seber' then 'wrong layout'
        when
            layout = 'tally' and design = 'schnabel'
            and bool_or(layout = 'fish') over (partition by site, year, species, study)
            then 'mixed layouts'
        when layout = 'tally' and tag_lost and design <> 'two_sample' then 'wrong layout'
    end as problem
from spread
