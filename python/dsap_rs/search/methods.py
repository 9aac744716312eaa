# moved
from dsap_rs.search.runner import DEFAULT_METHOD as DEFAULT_METHOD
from dsap_rs.search.runner import Method as Method
from dsap_rs.search.runner import find_method as find_method
from dsap_rs.search.runner import settings as settings
