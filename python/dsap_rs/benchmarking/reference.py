# moved
from dsap_rs.benchmarking.inputs import read_reference as read_reference
