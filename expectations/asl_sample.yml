name: asl_sample
expectations:
  - type: expect_column_values_to_be_between
    kwargs: {column: n_fish, min_value: 0}
    severity: critical
    meta: &negative
      check: negative_value
      message: The {column} column cannot hold a negative number.
      mend: Enter the number from the field sheet, or leave the cell blank if it is unknown.

  - type: expect_column_values_to_be_between
    kwargs: {column: length_sd, min_value: 0}
    severity: critical
    meta: *negative

  - type: expect_column_values_to_be_between
    kwargs: {column: length_mm, min_value: 0, strict_min: true}
    severity: critical
    meta:
      check: impossible_length
      message: A length must be more than zero.
      mend: >-
        Leave the cell blank for a fish that was not measured. If the file has a code for that, list
        it under `missing` in season.toml or give --missing.

  - type: expect_column_values_to_match_regex
    kwargs: {column: age, regex: '^([0-5]\.[0-6]|[1-9]|10)$'}
    severity: warning
    meta:
      check: implausible_age
      message: Salmon rarely spend more than five years in fresh water or six at sea, or live past ten.
      mend: >-
        Check the age. If the file uses Gilbert-Rich ages, set age_notation in season.toml or give
        --age-notation.
