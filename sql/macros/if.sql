-- DuckDB 2 stores if() in a view as a call to a function that 1.x lacks, so the file brings one.
create or replace macro "if"(test, yes, no) as (case when test then yes else no end); -- noqa: RF06
