-- Statistical week: Sunday to Saturday, and week 1 holds 1 January. It is not the ISO week.
create or replace macro stat_week(day) as (
    (dayofyear(day::date) + dayofweek(date_trunc('year', day::date)) + 6) // 7
)::integer;
