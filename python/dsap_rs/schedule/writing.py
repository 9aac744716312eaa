"""A problem of any kind as JSON, whose fields are its constructor's arguments."""

from collections.abc import Mapping
from dataclasses import is_dataclass

from dsap_rs.formats.json_document import block, document_text, encode, stated_fields


def json_text(file_format: str, problem: object) -> str:
    """The whole file, with a line for each item of a list. Defaults are left out."""
    fields = {
        name: block((encode(_plain(item)) for item in value), "[]")
        if isinstance(value, tuple)
        else encode(_plain(value))
        for name, value in stated_fields(problem).items()
    }
    # Without a name, it would take its file's.
    return document_text(file_format, {"name": encode("unnamed")} | fields)


def _plain(value: object) -> object:
    if is_dataclass(value):
        value = stated_fields(value)
    return (
        {key: _plain(item) for key, item in value.items()} if isinstance(value, Mapping) else value
    )
