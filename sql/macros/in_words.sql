-- A list as a sentence has it: a, b and c. NULL for none.
create or replace macro in_words(names) as nullif(
    concat_ws(' and ', nullif(array_to_string(names[:-2], ', '), ''), names[-1]), ''
);
