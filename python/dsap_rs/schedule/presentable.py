# moved
from dsap_rs.schedule.view import Presentable as Presentable
