-- Format 2: what the records can say that format 1 had no column for.

alter table interview add column trip_finished boolean;
alter table meta.replaced_interview add column trip_finished boolean;
comment on column interview.trip_finished is
'False for a party that was still fishing when interviewed; NULL is taken as finished.';

alter table interview add column stratum varchar;
alter table meta.replaced_interview add column stratum varchar;
comment on column interview.stratum is
'The user''s own stratum, such as an area; NULL takes that of the day in fishery_day.';
alter table interview add column above_weir boolean;
alter table meta.replaced_interview add column above_weir boolean;
comment on column interview.above_weir is
'True for fish caught after they were counted at the weir; NULL is taken as below it.';
alter table interview add column is_total boolean;
alter table meta.replaced_interview add column is_total boolean;
comment on column interview.is_total is
'True for the whole catch of its days, known from permits or tickets and not from interviews.';

alter table fishery_day add column fishery varchar;
alter table meta.replaced_fishery_day add column fishery varchar;
comment on column fishery_day.fishery is 'The fishery that was open; NULL for every fishery.';
alter table fishery_day add column stratum varchar;
alter table meta.replaced_fishery_day add column stratum varchar;
comment on column fishery_day.stratum is
'The user''s own stratum, such as weekend or an area; NULL to stratify by week.';
alter table fishery_day add column parties integer;
alter table meta.replaced_fishery_day add column parties integer;
comment on column fishery_day.parties is
'Parties that fished, where they were counted apart from the interviews.';
