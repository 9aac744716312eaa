# moved
from dsap_rs.formats.tables.cells import items as items
