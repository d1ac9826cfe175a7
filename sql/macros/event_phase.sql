-- The phase that an event's label names, such as Mark or Recap 2; NULL for neither or both.
create or replace macro event_phase(label) as case
    when regexp_matches(label, '(?i)(mark|tag).*re-?c(ap|over)') then null
    when regexp_matches(label, '(?i)^r ?\d*$|\b(re-?cap|recover|resight|carcass)') then 'recovery'
    when regexp_matches(label, '(?i)^m ?\d*$|\b(mark(ed|ing)?|tag(ged|ging)?|release)([^a-z]|$)')
        then 'marking'
end;
