-- The status that a group of caveats gives its figure: the gravest of their levels.
create or replace macro status_of(caveat) as case
    when bool_or(caveat['level'] = 'not_estimable') then 'not_estimable'
    when bool_or(caveat['level'] = 'caution') then 'caution'
    else 'ok'
end;
