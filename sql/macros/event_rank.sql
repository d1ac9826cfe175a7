-- A label as a list that sorts in the order it means: Trip 2 before Trip 10, first before second,
-- mark before recap. NULL for a date such as 3/4/21, which may have its day or its month first.
create or replace macro event_rank(label) as case
    when not regexp_matches(label, '^\d\d?(/|[.-]\w+[.-])\d') then list_transform(
        regexp_extract_all(lower(label), '(\d+|[a-z]+)((st|nd|rd|th)\b)?', 1),
        -- A word of this list stands for the number that follows it.
        lambda word: lpad(coalesce(nullif(regexp_extract(
            ' m mark marked marking tag tagged tagging release =0
            first one i a am morning early initial capture =1 second two ii b pm afternoon middle =2
            third three iii c late =3 fourth four iv d =4 fifth five v e =5 sixth six vi f =6
            seventh seven vii g =7 eighth eight viii h =8 ninth nine ix =9 tenth ten x =10
            eleventh eleven xi =11 twelfth twelve xii =12
            r recap recapture recaptured recovery resight carcass last final =999',
            ' ' || word || ' [^=]*=(\d+)', 1
        ), ''), word), 20, '0')
    )
end;
