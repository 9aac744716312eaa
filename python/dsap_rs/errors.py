"""The errors that the package raises on purpose, and its warning."""

_PROBLEMS_SHOWN = 20


class DsapError(Exception):
    """The base of every error below."""


class _ProblemListError(DsapError):
    """Carries every problem found, so that one round of corrections is enough."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        lines = list(self.problems[:_PROBLEMS_SHOWN])
        if len(self.problems) > len(lines):
            lines.append(f"and {len(self.problems) - len(lines)} more")
        return "\n".join(lines)


class InputError(_ProblemListError, ValueError):
    """A file, an instance or an argument is malformed; `problems` says where and why."""


class BrokenPlanError(_ProblemListError):
    """A plan breaks its instance's rules or misstates its cost; `problems` says how."""


class NoPlanError(DsapError):
    """No feasible plan was found, though one may exist."""


class InfeasibleError(NoPlanError):
    """It is proved that no feasible plan exists."""


class InputWarning(UserWarning):
    """A file was read, but something in it was left out or assumed."""
