-- Batch marks joined by +, as a sorted list in lower case; empty where there are none.
create or replace macro mark_list(marks) as list_sort(
    list_filter(
        list_transform(string_split(lower(coalesce(marks, '')), '+'), lambda mark: trim(mark)),
        lambda mark: mark not in ('', 'none')
    )
);
