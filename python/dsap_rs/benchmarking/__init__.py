"""Instances x methods x seeds: the runs, their journal, and their tables and plots."""
