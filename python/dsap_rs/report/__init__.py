"""A plan as people read it: a web page, a workbook or CSV files.

`page`, `tables`, `spreadsheets` and `web/parts` know nothing of plans; the schedulers use them too.
"""
