# moved
from dsap_rs.formats.tables.distances import Matrix as Matrix
