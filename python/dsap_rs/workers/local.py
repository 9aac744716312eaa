# moved
from dsap_rs.workers.pool import LocalPool as LocalPool
from dsap_rs.workers.pool import jobs_for as jobs_for
