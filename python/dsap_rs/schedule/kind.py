# moved
from dsap_rs.schedule.problem import Problem as Problem
