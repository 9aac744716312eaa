# moved
from dsap_rs.formats.assembly import Lists as Lists
from dsap_rs.formats.assembly import from_entries as from_entries
