"""Measurements of dsap-rs. Run each from the checkout: `python -m benchmarks.quality --help`."""
