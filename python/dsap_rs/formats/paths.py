"""What every reader and writer does with a path: pick its format, and report on it."""

import os
import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

from dsap_rs.errors import Fault, InputError, InputWarning
from dsap_rs.formats import atomic
from dsap_rs.formats.options import AnyPath
from dsap_rs.model.wording import shown

Handler = TypeVar("Handler")

# In a table that is keyed by extension, a folder counts as having none.
FOLDER = ""
# Formats that are not read, with one that is and how to save a file in it.
_SAVE_AS = {
    **dict.fromkeys((".xls", ".xlsb", ".ods", ".numbers"), (".xlsx", "save the workbook as .xlsx")),
    ".mpp": (".xml", "in MS Project, use Save As, XML Format"),
}


@contextmanager
def noting(
    on_note: Callable[[str], None] | None, depth: int = 1
) -> Iterator[Callable[[str], None]]:
    """Where notes go: to `on_note`, or else into one warning once the reading has succeeded."""
    if on_note is not None and not callable(on_note):
        raise InputError("on_note must be a function that takes a line of text")
    notes: list[str] = []
    yield on_note or notes.append
    if notes:
        # Past this generator, contextlib and `depth` functions of ours, to their caller.
        warnings.warn("\n".join(notes), InputWarning, stacklevel=3 + depth)


def absolute_image(image: Any, folder: Path) -> Any:
    """The path of a drawing that a file in `folder` names. What is no path is left to the model."""
    if not isinstance(image, str) or not image.strip():
        return image
    return os.path.normpath(folder.resolve() / image)


def relative_image(image: str, folder: Path) -> str:
    """How a file in `folder` names a drawing, so that the two can be moved together."""
    try:
        return Path(os.path.relpath(image, folder.resolve())).as_posix()
    except ValueError:  # Windows has no relative path to another drive.
        return str(Path(image).resolve())


def as_path(path: AnyPath) -> Path:
    """An empty one would mean the working folder, so it is refused."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"the path is {shown(path)}; give text or a Path")
    if not os.fspath(path):
        raise InputError("the path is empty; name a file or a folder")
    return Path(path)


@contextmanager
def reporting(path: AnyPath, verb: str) -> Iterator[Path]:
    """Name the path in every problem, and turn the system's errors into problems."""
    checked = as_path(path)
    try:
        yield checked
    except InputError as error:
        raise InputError(*(fault.within(str(checked)) for fault in error.faults)) from None
    except OSError as error:
        fault = Fault(f"cannot be {verb}: {error.strerror or error}", place=str(checked))
        raise InputError(fault) from error


@contextmanager
def collecting(problems: list[str]) -> Iterator[None]:
    """Add the problems of an InputError in the block to `problems`, and go on after it."""
    try:
        yield
    except InputError as error:
        problems.extend(error.faults)


def pick_reader(path: Path, readers: Mapping[str, Handler], noun: str) -> Handler:
    """The reader for an existing path. `noun` reads as `an instance`."""
    if not path.exists():
        raise InputError("no such file or folder")
    saved_as, remedy = _SAVE_AS.get(path.suffix.lower(), (None, ""))
    if saved_as in readers:
        raise InputError(f"{path.suffix} files are not read; {remedy}")
    return pick_handler(path, readers, f"{noun} is read from")


def pick_handler(path: Path, handlers: Mapping[str, Handler], purpose: str) -> Handler:
    """The entry for the path's extension. `purpose` reads as `a plan is read from`."""
    extension = FOLDER if path.is_dir() else path.suffix.lower()
    is_bare_file = extension == FOLDER and path.exists() and not path.is_dir()
    if extension in handlers and not is_bare_file:
        return handlers[extension]
    cause = "this is a folder" if path.is_dir() else _wrong_extension(extension)
    choices = f"a {either(handlers)} file"
    raise InputError(f"{cause}; {purpose} {choices}{', or a folder' * (FOLDER in handlers)}")


def check_output(path: Path, extensions: Collection[str]) -> None:
    """Raise InputError or OSError unless a file with one of the extensions can be written there."""
    if (suffix := path.suffix.lower()) not in extensions:
        raise InputError(f"{_wrong_extension(suffix)}; end the name in {either(extensions)}")
    atomic.check_file(path)


def _wrong_extension(extension: str) -> str:
    return f"unknown extension {extension!r}" if extension else "the name has no extension"


def either(words: Collection[str]) -> str:
    """`a, b or c`, without the empty ones."""
    *most, last = filter(None, words)
    return f"{', '.join(most)} or {last}" if most else last
