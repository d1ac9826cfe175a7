-- The number of an event or stratum once neighbours are pooled: 3 is 2 after pools of [[1, 2]].
create or replace macro pool_number(number, pools) as (
    number - len(
        list_filter(
            flatten(list_transform(pools, lambda pool: pool[2:])), lambda joined: joined <= number
        )
    )
)::integer;
