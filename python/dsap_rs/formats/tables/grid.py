# moved
from dsap_rs.formats.tables.table import Grid as Grid
from dsap_rs.formats.tables.values import Cell as Cell
from dsap_rs.formats.tables.values import CellError as CellError
from dsap_rs.formats.tables.values import as_text as as_text
