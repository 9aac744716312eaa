# moved
from dsap_rs.formats.tables.values import NumberReader as NumberReader
