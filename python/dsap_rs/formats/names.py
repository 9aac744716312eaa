# moved
from dsap_rs.formats.draft import Names as Names
from dsap_rs.formats.draft import folded as folded
from dsap_rs.formats.draft import narrowed as narrowed
