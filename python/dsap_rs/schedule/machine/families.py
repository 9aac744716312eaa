# moved
from dsap_rs.schedule.machine.generator import FAMILIES as FAMILIES
