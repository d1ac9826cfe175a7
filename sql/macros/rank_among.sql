-- The place of a figure in a list, 1 for the largest. Equal figures share a place.
create or replace macro rank_among(figure, figures) as if(
    figure is null, null, 1 + len(list_filter(figures, lambda other: other > figure))
)::integer;
