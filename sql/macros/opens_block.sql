-- Whether a cell starts a new block when neighbours are merged until each block has min_parties.
-- `earlier` lists the parties of the cells before it, and `remaining` sums its own and the later
-- ones. It does if the block before it is full or empty, and enough are left to fill another.
create or replace macro opens_block(earlier, remaining, min_parties) as (
    (remaining = 0 or remaining >= min_parties)
    and list_reduce(  -- noqa: PRS
        list_prepend(0, coalesce(earlier, [])),
        lambda waiting, cell: if(waiting + cell >= min_parties, 0, waiting + cell)
    ) = 0
);
