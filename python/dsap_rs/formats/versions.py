# moved
from dsap_rs.formats.json_files import VERSION as VERSION
from dsap_rs.formats.json_files import check_version as check_version
