"""The integer program for the whole format: solving it, sizing it and writing it to a file."""

from dsap_rs.solve.exact.search import improve
from dsap_rs.solve.exact.size import too_large

__all__ = ["improve", "too_large"]
