# moved
from dsap_rs.model.validation import Catalogue as Catalogue
