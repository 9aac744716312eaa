# moved
from dsap_rs.report.page import Figure as Figure
from dsap_rs.report.page import amount as amount
