"""Reading and writing files, with one module for each format."""

from dsap_rs.formats.dispatch import check_writable, read, read_plan, write

__all__ = ["check_writable", "read", "read_plan", "write"]
