name: fishery_day
expectations:
  - type: expect_column_values_to_not_be_null
    kwargs: {column: sampled}
    severity: critical
    meta:
      check: blank_value
      message: An open day must say whether it was sampled.
      mend: Enter yes if the crew counted the parties that day, and no if not.
