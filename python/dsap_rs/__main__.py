"""Lets `python -m dsap_rs` stand for `dsap-rs`."""

import sys

from dsap_rs.cli import main

if __name__ == "__main__":
    sys.exit(main())
