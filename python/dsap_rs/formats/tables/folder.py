# moved
from dsap_rs.formats.tables.schema import CSV_FILES as CSV_FILES
from dsap_rs.formats.tables.schema import WORKBOOKS as WORKBOOKS
from dsap_rs.formats.tables.schema import csv_files as csv_files
from dsap_rs.formats.tables.schema import holds_tables as holds_tables
from dsap_rs.formats.tables.schema import table_in as table_in
