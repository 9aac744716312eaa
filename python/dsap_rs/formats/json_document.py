# moved
from dsap_rs.formats.json_files import INSTANCE_FORMAT as INSTANCE_FORMAT
from dsap_rs.formats.json_files import MACHINE_FORMAT as MACHINE_FORMAT
from dsap_rs.formats.json_files import PROJECT_FORMAT as PROJECT_FORMAT
from dsap_rs.formats.json_files import SCHEDULE_FORMAT as SCHEDULE_FORMAT
from dsap_rs.formats.json_files import SHOP_FORMAT as SHOP_FORMAT
from dsap_rs.formats.json_files import VERSION as VERSION
from dsap_rs.formats.json_files import Document as Document
from dsap_rs.formats.json_files import block as block
from dsap_rs.formats.json_files import check_version as check_version
from dsap_rs.formats.json_files import document_text as document_text
from dsap_rs.formats.json_files import encode as encode
from dsap_rs.formats.json_files import stated_fields as stated_fields
