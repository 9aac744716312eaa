# moved
from dsap_rs.formats.json_document import VERSION as VERSION
from dsap_rs.formats.json_document import check_version as check_version
