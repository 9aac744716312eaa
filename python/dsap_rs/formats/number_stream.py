# moved
from dsap_rs.formats.text import NumberStream as NumberStream
