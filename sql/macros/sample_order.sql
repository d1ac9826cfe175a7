-- A value that puts captures in order: by date and, within a date or without one, by event number.
create or replace macro sample_order(day, event) as struct_pack(
    on_day := coalesce(day::date, date '0001-01-01'),
    at_event := coalesce(try_cast(event as double), 0)
);
