"""A plan as people read it: a web page, a workbook or CSV files.

`page`, `figures`, `dates` and `web/parts` know nothing of plans, and serve any kind of page.
"""
