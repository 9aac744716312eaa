# moved
from dsap_rs.formats.json_document import check_size as check_size
