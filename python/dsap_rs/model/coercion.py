# moved
from dsap_rs.model.values import period_range as period_range
from dsap_rs.model.values import scalar as scalar
from dsap_rs.model.values import sequence as sequence
from dsap_rs.model.values import set_field as set_field
from dsap_rs.model.values import whole as whole
