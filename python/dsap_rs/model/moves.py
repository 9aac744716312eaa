# moved
from dsap_rs.model.costs import cost_breakdown as cost_breakdown
from dsap_rs.model.costs import moves as moves
