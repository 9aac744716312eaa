"""Instances as tables: a workbook's sheets or a folder's CSV files.

Reading goes from files (`table_set`, `workbook`) to rows under a header (`table`), to values
(`cells`, `composites`, `values`), to a draft (`reader`). `schema` derives the tables and their
columns from the model's declarations.
"""
