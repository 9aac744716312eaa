"""What happens when the construction gives up."""

from dsap_rs._native import Control, Layout
from dsap_rs.errors import NoPlanError
from dsap_rs.solve.compile.compiled import Compiled


def last_resort(compiled: Compiled, control: Control) -> Layout:
    """Say that no plan was found."""
    raise NoPlanError(
        f"no plan was found for {compiled.instance.name!r} in {control.elapsed:.1f} s"
    )
