"""Makes a plan for a sheet, or stops where it could mean two things. All guessing is done here.

`header` and `rows` trim the sheet to a `table` of columns, and `questions` finds those that hold
the ballots. `matrix` or `lists` says what their cells mean, and `planning` puts it all together.
"""
