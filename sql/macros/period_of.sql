-- The number of a day's statistical week or, given the days on which strata begin, of its stratum.
create or replace macro period_of(day, starts) as if(
    starts is null,
    (week_start(day) - date '1900-01-07') // 7,
    len(list_filter(starts, lambda start: start <= day))
);
