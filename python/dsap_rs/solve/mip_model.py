"""The one place that makes python-mip models."""

import mip


def new_model() -> mip.Model:
    """A quiet model on CBC, which python-mip ships; unnamed, it would look for others first."""
    model = mip.Model(solver_name=mip.CBC)
    model.verbose = 0
    return model
