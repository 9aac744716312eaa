# moved
from dsap_rs.solve.solver import DEFAULT_SECONDS as DEFAULT_SECONDS
from dsap_rs.solve.solver import bounded_result as bounded_result
from dsap_rs.solve.solver import lower_bound as lower_bound
