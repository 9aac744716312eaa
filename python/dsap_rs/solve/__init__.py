"""From an instance to a checked plan. The public names are in `dsap_rs`."""
