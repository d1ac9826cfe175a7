-- The kind of count that an escapement's method names; NULL where it names neither.
create or replace macro count_kind_of(method) as case
    when
        regexp_matches(
            method,
            '(?i)weir|tower|sonar|video|fishway|sampled_count|didson|\baris\b|bendix|fence|ladder'
        )
        then 'weir or tower'
    when
        regexp_matches(
            method,
            '(?i)aerial|foot|visual|peak|\bauc\b|under the curve|helicopter|fixed.wing|snorkel'
            || '|(boat|float|ground|stream) (survey|count|walk)'
        )
        then 'aerial or foot'
end;

-- The sentence for a group of years whose spawners were counted in both ways; otherwise NULL.
create or replace macro methods_mixed(method) as (
    'The spawners are aerial or foot counts in '
    || nullif(count(*) filter (count_kind_of(method) = 'aerial or foot'), 0)
    || ' of the years, and counts or estimates of the whole run in '
    || nullif(count(*) filter (coalesce(
        count_kind_of(method) = 'weir or tower',
        regexp_matches(method, '(?i)recap|petersen|darroch|jolly|popan|stream_life|\bm.?r\b')
    )), 0)
    || '. A survey sees only some of the fish, so the two may not be on one scale.'
);
