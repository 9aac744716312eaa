# moved
from dsap_rs.report.page import framed as framed
