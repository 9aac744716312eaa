# moved
from dsap_rs.formats.assembly import join as join
from dsap_rs.formats.assembly import on_site as on_site
from dsap_rs.formats.site_files import read_site as read_site
