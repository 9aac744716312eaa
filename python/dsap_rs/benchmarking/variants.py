"""Methods with their parameters, written as `gfl:alpha=0.2,tabu_patience=50`."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from dsap_rs.errors import InputError
from dsap_rs.model.wording import shown
from dsap_rs.search.methods import DEFAULT_METHOD, find_method, settings
from dsap_rs.solve.catalogue import METHODS

_FORM = "write a method as gfl, or with parameters as gfl:alpha=0.2,tabu_patience=50"
# Only a comma before a name and `=`, since a value may be a list.
_SEPARATOR = re.compile(r"[,:](?=[^,:=]*=)")


@dataclass(frozen=True)
class Variant:
    """A method under its label in the tables.

    Attributes:
        given: The parameters that the label states.
        parameters: All of them, with the defaults.
    """

    label: str
    method: str
    given: Mapping[str, str]
    parameters: Mapping[str, Any]


def parse_variants(texts: str | Iterable[str] | None) -> list[Variant]:
    """Each once, in the order given; by default the default method."""
    if texts is None:
        texts = DEFAULT_METHOD
    listed = texts if isinstance(texts, Iterable) and not isinstance(texts, str) else [texts]
    variants = {variant.label: variant for variant in map(_parse, listed)}
    if not variants:
        raise InputError(f"there is no method to run; {_FORM}")
    return list(variants.values())


def _parse(text: object) -> Variant:
    if not isinstance(text, str):
        raise InputError(f"{shown(text)} is no method; {_FORM}")
    method, colon, rest = (part.strip() for part in text.partition(":"))
    if "=" in method or "," in method:
        raise InputError(f"{text!r} is not one method; {_FORM}")
    find_method(METHODS, method)
    given: dict[str, str] = {}
    for setting in _SEPARATOR.split(rest) if colon else ():
        name, _, value = (part.strip() for part in setting.partition("="))
        if not name or not value:
            raise InputError(f"{text!r}: {setting!r} is not of the form NAME=VALUE; {_FORM}")
        if name in given:
            raise InputError(f"{text!r} sets {name} twice; list the method once for each value")
        given[name] = value
    try:
        parameters = settings(METHODS, method, given)
    except InputError as error:
        raise InputError(f"{text}: {error}") from None
    stated = ",".join(f"{name}={value}" for name, value in sorted(given.items()))
    return Variant(f"{method}:{stated}" if given else method, method, given, parameters)
