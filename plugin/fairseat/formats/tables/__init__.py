"""Ballots in tables: CSV, TSV and workbooks, as people and form tools lay them out.

`sources` give a `Sheet` of rows, `proposal` makes a `Plan` for it with the help of what is `known`,
and `follow` reads it by that plan. If the sheet is refused, `advice` finds the ways to read it.
"""
