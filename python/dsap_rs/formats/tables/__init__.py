"""Instances as tables: a workbook's sheets or a folder's CSV files.

Reading goes from files (`table_set`, `workbook`) to rows under a header (`table`), to values
(`cells`, `values`), to a draft (`reader`). `schema` names the tables and their columns.
"""
