-- Years since the egg, from a European age: freshwater + ocean + 1.
create or replace macro total_age(age) as (
    split_part(age, '.', 1)::integer + split_part(age, '.', 2)::integer + 1
);
