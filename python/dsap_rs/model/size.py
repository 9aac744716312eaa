# moved
from dsap_rs.limits import LIST_LIMITS as LIST_LIMITS
from dsap_rs.limits import product_problems as product_problems
from dsap_rs.model.parts import stated_ranges as stated_ranges
