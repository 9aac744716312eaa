# moved
from dsap_rs.report.spreadsheets import table_file as table_file
