"""The `dsap-rs` command: thin commands over the public API."""

from collections.abc import Sequence

__all__ = ["main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line, by default the process's own, and return its exit code."""
    # Imported here, so that Ctrl-C during the import shows no traceback either.
    try:
        from dsap_rs.cli.app import run_command_line

        return run_command_line(argv)
    except KeyboardInterrupt:
        return 130
