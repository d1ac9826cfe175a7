-- The sums, place by place, of lists of one length.
create or replace macro column_sums(lists) as list_reduce(  -- noqa: PRS
    lists, lambda sums, next: list_transform(sums, lambda so_far, place: so_far + next[place])
);
