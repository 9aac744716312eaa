# moved
from dsap_rs.formats.tables.table import readings as readings
