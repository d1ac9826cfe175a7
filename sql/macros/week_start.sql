-- The Sunday on or before a day. Unlike stat_week, it keeps its order across New Year.
create or replace macro week_start(day) as (day::date - dayofweek(day::date)::integer);
