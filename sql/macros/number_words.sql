-- A number with its noun, as a sentence has it: 1 day, 1,200 days.
create or replace macro number_of(number, one, many) as (
    format('{:,} {}', round(number)::bigint, if(round(number) = 1, one, many))
);

-- A share as a whole percentage: 14%.
create or replace macro percent_of(share) as (round(100 * share)::bigint || '%');
