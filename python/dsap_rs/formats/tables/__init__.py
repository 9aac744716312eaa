"""Instances as tables: a workbook's sheets or a folder's CSV files.

Reading goes from files to grids of cells (`sources`), to rows under a header (`table`), to
values (`cells`), to a draft (`reader`). Writing goes from `layout` to `writer`.
"""
