# moved
from dsap_rs.formats.json_files import build_instance as build
from dsap_rs.formats.json_files import write_instance as write

__all__ = ["build", "write"]
