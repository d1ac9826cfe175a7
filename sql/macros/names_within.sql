-- Whether every name in one stratum is in another, as "north" is in "north, weekend".
create or replace macro names_within(part, whole) as
list_has_all(string_split(whole, ', '), string_split(part, ', '));
