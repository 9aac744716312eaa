# moved
from dsap_rs.formats.json_files import read_plan as read
from dsap_rs.formats.json_files import write_plan as write

__all__ = ["read", "write"]
