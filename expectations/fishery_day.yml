name: fishery_day
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: sampled}
    severity: critical
    meta:
      check: blank_value
      message: An open day must say whether it was sampled.
      mend: Enter yes if the crew counted the parties that day, and no if not.

  - type: expect_column_values_to_be_between
    kwargs: {column: parties, min_value: 0}
    severity: critical
    meta:
      check: negative_value
      message: The {column} column cannot hold a negative number.
      mend: Enter the number from the field sheet, or leave the cell blank if it is unknown.
