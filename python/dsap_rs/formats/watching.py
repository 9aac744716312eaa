# moved
from dsap_rs.formats.text import reads_watched as reads_watched
