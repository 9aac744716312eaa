# moved
from dsap_rs.model.values import FrozenMap as FrozenMap
