"""The `dsap-rs` command: thin commands over the public API."""

from dsap_rs.cli.app import main

__all__ = ["main"]
