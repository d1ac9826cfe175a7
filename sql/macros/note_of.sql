-- The sentences of a group of caveats, the gravest first and each once.
create or replace macro once_each(sentences) as list_filter(  -- noqa: PRS
    sentences, lambda sentence, place: list_position(sentences, sentence) = place
);

create or replace macro note_of(caveat) as nullif(array_to_string(once_each(list(
    caveat['detail'] || coalesce(' Accepted: ' || caveat['reason'], '')
    order by caveat['place'], caveat['detail']
)), ' '), '');
