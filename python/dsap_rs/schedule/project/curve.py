# moved
from dsap_rs.schedule.curve import Curve as Curve
from dsap_rs.schedule.curve import cost_curve as cost_curve
