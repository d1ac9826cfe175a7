-- A value that puts captures in order: by date and, within a date or without one, by event number.
-- It is here for analysts' own queries; the models take their order from study_sample.
create or replace macro sample_order(day, event) as struct_pack(
    on_day := coalesce(day::date, date '0001-01-01'),
    at_event := coalesce(try_cast(event as double), 0)
);
