"""The integer program for every rule: building, sizing, solving and exporting it."""
