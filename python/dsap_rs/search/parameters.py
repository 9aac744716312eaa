# moved
from dsap_rs.search.runner import Parameter as Parameter
