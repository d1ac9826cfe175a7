name: otolith
meta:
  derived:
    total_age: year::bigint - brood_year
    pink_age: case when species = 'pink' and total_age between 1 and 8 then total_age end
    unmarked_with_mark: >-
      nullif(marked is not true and (mark_id is not null or brood_year is not null), false)
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: n_fish, min_value: 0}
    severity: critical
    meta:
      check: negative_value
      message: The {column} column cannot hold a negative number.
      mend: Enter the number from the field sheet, or leave the cell blank if it is unknown.

  - type: expect_column_values_to_be_between
    kwargs: {column: total_age, min_value: 1, max_value: 8}
    severity: warning
    meta:
      check: implausible_brood_year
      column: brood_year
      message: This brood year makes the fish {total_age} years old in {year}.
      mend: Check the brood year and the date. A brood year has four digits.

  - type: expect_column_values_to_be_in_set
    kwargs: {column: pink_age, value_set: [2]}
    severity: warning
    meta:
      check: implausible_brood_year
      column: brood_year
      message: Pink salmon return at two years old, and this brood year makes the fish {total_age}.
      mend: Check the brood year and the species.

  - type: expect_column_values_to_be_in_set
    kwargs: {column: unmarked_with_mark, value_set: [false]}
    severity: warning
    meta:
      check: mark_on_unmarked_otolith
      column: marked
      message: This otolith has a mark or a brood year, yet it is not entered as marked.
      mend: Set marked to yes, or clear the mark and the brood year.
