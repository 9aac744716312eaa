# moved
from dsap_rs.model.values import Exact as Exact
from dsap_rs.model.values import exact as exact
from dsap_rs.model.values import exact_arithmetic as exact_arithmetic
from dsap_rs.model.values import plain as plain
