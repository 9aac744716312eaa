# moved
from dsap_rs.workers.pool import connected as connected
