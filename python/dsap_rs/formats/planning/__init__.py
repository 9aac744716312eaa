"""Schedules from planning tools: Primavera P6 (.xer) and MS Project (.xml).

`xer` and `ms_project` read a file into an `Export`. `selection` picks the work that takes up
space from it, and joins that with the site.
"""
