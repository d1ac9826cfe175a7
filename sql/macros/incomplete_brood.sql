-- Why a brood is incomplete, from the years of return that it lacks; NULL where it lacks none.
create or replace macro incomplete_brood(missing_years, as_of) as nullif(concat_ws(
    ' ',
    if(missing_years is null, 'The ages at which fish return are not known.', null),
    'Returns are not known for '
    || nullif(array_to_string(list_filter(missing_years, lambda due: due <= as_of), ', '), '')
    || '.',
    'Returns will not be complete until '
    || list_max(list_filter(missing_years, lambda due: due > as_of)) || '.'
), '');
