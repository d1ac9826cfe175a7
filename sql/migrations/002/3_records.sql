-- Format 2: what the records can say that format 1 had no column for.

alter table interview add column trip_finished boolean;
alter table meta.replaced_interview add column trip_finished boolean;
comment on column interview.trip_finished is
'False for a party that was still fishing when interviewed; NULL is taken as finished.';
