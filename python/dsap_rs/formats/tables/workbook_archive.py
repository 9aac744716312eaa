# moved
from dsap_rs.formats.tables.workbook import unpacked as unpacked
