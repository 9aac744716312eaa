# moved
from dsap_rs.search.runner import Progress as Progress
from dsap_rs.search.runner import Record as Record
from dsap_rs.search.runner import gap_text as gap_text
from dsap_rs.search.runner import search_text as search_text
