# moved
from dsap_rs.model import Change as Change
from dsap_rs.model import changes as changes
