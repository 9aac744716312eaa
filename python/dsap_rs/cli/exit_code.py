"""What the process tells its caller."""

from enum import IntEnum


class ExitCode(IntEnum):
    """The same for every command."""

    DONE = 0
    NO_VALID_PLAN = 1
    BAD_INPUT = 2
    INTERRUPTED = 130
