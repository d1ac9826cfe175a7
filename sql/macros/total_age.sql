-- Years since the egg. For a European age that is freshwater + ocean + 1; a total age is itself.
create or replace macro total_age(age) as (
    split_part(age, '.', 1)::integer + coalesce(nullif(split_part(age, '.', 2), '')::integer + 1, 0)
);
