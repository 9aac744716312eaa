# moved
from dsap_rs.report.spreadsheets import book_file as book_file
