# moved
from dsap_rs.milp.highs import improvements as improvements
