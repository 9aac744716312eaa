# moved
from dsap_rs.schedule.machine.files import read_machine as read_machine
