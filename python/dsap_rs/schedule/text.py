# moved
from dsap_rs.report.tables import text_lines as table_lines

__all__ = ["table_lines"]
