# moved
from dsap_rs.workers.pool import Outcome as Outcome
from dsap_rs.workers.pool import Task as Task
from dsap_rs.workers.pool import version as version
