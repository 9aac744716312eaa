# moved
from dsap_rs.schedule.project.files import read_project as read_project
