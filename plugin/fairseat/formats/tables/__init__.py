"""Ballots in tables: CSV, TSV and workbooks, as people and form tools lay them out.

`delimited` and `workbook` give a `Sheet` of rows. `header` and `footer` trim it to a `Table` of
columns, and `questions` finds those that hold the ballots. `matrix` or `lists` reads them, and
`voters` and `counts` say whose each row is and what it weighs.
"""
