"""The public surface, a promise to a line. `python tests/release/surface.py` adds what is new.

It adds to `surface.txt` and never takes away, since a released line must stay true.
"""

import argparse
import dataclasses
import inspect
from importlib import import_module
from pathlib import Path

from dsap_rs.cli.app import COMMANDS, build_parser
from dsap_rs.cli.terminal import ExitCode

SNAPSHOT = Path(__file__).with_name("surface.txt")
METHOD_TABLES = {
    "solve": "dsap_rs.solve.catalogue",
    **{kind: f"dsap_rs.schedule.{kind}.methods" for kind in ("project", "machine", "shop")},
}
# The package makes these and callers only read them, so their constructors are not promised.
READ_ONLY = {"Change", "Curve", "Move", "Progress", "Result"}


def promises():
    return {*_python(), *_commands(), *_methods()}


def recorded():
    return set(SNAPSHOT.read_text(encoding="utf-8").splitlines())


def _python():
    for package in map(import_module, ("dsap_rs", "dsap_rs.schedule")):
        for name in package.__all__:
            value, title = getattr(package, name), f"{package.__name__}.{name}"
            yield title
            if inspect.isclass(value):
                yield from _class(title, value)
            elif callable(value):
                yield from signature(title, value)


def _class(title, kind):
    if issubclass(kind, BaseException):
        for base in kind.__mro__[1:]:
            if base.__name__[0] != "_" and base not in (Exception, BaseException, object):
                yield f"{title} is a {base.__name__}"
        yield from (f"{title}.{name}" for name in vars(kind()))
        return
    if kind.__name__ not in READ_ONLY:
        yield from signature(title, kind)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    for name in {*dir(kind), *(field.name for field in fields)}:
        member = getattr(kind, name, None)
        if name[0] != "_":
            yield f"{title}.{name}"
            if inspect.isfunction(member):
                yield from signature(f"{title}.{name}", member)


def signature(title, function):
    """A new optional argument adds a line. A new required one changes the first."""
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    named = [p for p in parameters if p.kind is not p.VAR_KEYWORD]
    yield f"{title}() needs {', '.join(p.name for p in named if p.default is p.empty) or 'nothing'}"
    for position, each in enumerate(parameters, 1):
        text = str(each.replace(annotation=each.empty))
        is_keyword = each.kind in (each.KEYWORD_ONLY, each.VAR_KEYWORD)
        yield f"{title}() takes {text}" + ("" if is_keyword else f" in place {position}")


def _commands():
    yield from (f"dsap-rs exits with {code.value} for {code.name}" for code in ExitCode)
    for name in COMMANDS:
        yield from _command(build_parser(name), "dsap-rs", only=name)


def _command(parser, title, only=None):
    needed = []
    for action in parser._actions:
        if isinstance(action, argparse._SubParsersAction):
            for name, child in action.choices.items():
                if only in (None, name):
                    yield from _command(child, f"{title} {name}")
        elif not isinstance(action, argparse._HelpAction):
            names = action.option_strings or [action.metavar]
            if action.required:
                needed.append(names[-1])
            yield from (f"{title} {name}" for name in names)
            yield from (f"{title} {names[-1]} {choice}" for choice in action.choices or ())
    yield f"{title} needs {' '.join(needed) or 'nothing'}"


def _methods():
    for solver, module in METHOD_TABLES.items():
        for name, method in import_module(module).METHODS.items():
            yield f"method {solver} {name}"
            for key, parameter in method.parameters.items():
                yield f"method {solver} {name} {key}"
                yield from (f"method {solver} {name} {key} {each}" for each in parameter.choices)


if __name__ == "__main__":
    lines = sorted(recorded() | promises())
    SNAPSHOT.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
