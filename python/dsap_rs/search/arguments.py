# moved
from dsap_rs.search.runner import LAST_SEED as LAST_SEED
from dsap_rs.search.runner import MOST_THREADS as MOST_THREADS
from dsap_rs.search.runner import ArgumentError as ArgumentError
from dsap_rs.search.runner import check_progress as check_progress
from dsap_rs.search.runner import checked_limits as checked_limits
from dsap_rs.search.runner import integer as integer
from dsap_rs.search.runner import number as number
from dsap_rs.search.runner import seconds as seconds
from dsap_rs.search.runner import thread_count as thread_count
