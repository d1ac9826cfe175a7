-- The catalogue: what each code of `caveat` means, and what to do about it.
-- Grain: code.
-- Column level: The level of the code, unless season.toml accepts it.
-- Column explanation: What the caveat means for the figure.
-- Column advice: What to do about it; empty for a note.
select * exclude (number) from caveat_codes()
order by number
