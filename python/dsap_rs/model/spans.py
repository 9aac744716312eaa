# moved
from dsap_rs.model.values import totals as totals
