# moved
from dsap_rs.schedule.shop.files import read_shop as read_shop
