# moved
from dsap_rs.formats.json_files import read_schedule as read
from dsap_rs.formats.json_files import write_schedule as write
from dsap_rs.formats.site_files import on_its_site as on_its_site

__all__ = ["on_its_site", "read", "write"]
