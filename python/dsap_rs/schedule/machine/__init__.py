"""One machine with due windows and setups: least weighted earliness and tardiness."""
