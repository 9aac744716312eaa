"""The one place that makes python-mip models."""

from importlib import import_module

import mip

# Slow to load, and the first model would do so on a run's clock.
import_module("mip.cbc")


def new_model() -> mip.Model:
    """A quiet model on CBC, which python-mip ships; unnamed, it would look for others first."""
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    return model
