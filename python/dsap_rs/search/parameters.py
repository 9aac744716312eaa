"""What tunes a method, and how a value for it is read."""

from dataclasses import dataclass

from dsap_rs.model.wording import Speller, shown
from dsap_rs.search.arguments import ArgumentError, number

_SWITCH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Parameter:
    """Its default tells its kind: a switch, a whole number, any number, or one of `choices`.

    Attributes:
        several: Whether it takes a list of `choices`, which is kept as text with commas.
    """

    default: float | str
    meaning: str
    least: float = 0
    most: float = 10**9
    choices: tuple[str, ...] = ()
    several: bool = False

    def read(self, name: str, value: object) -> float | str:
        """`value`, which may be text, in the form of the default."""
        if self.several:
            return self._list(name, value)
        if self.choices:
            return self._choice(name, "is", value)
        if not isinstance(self.default, bool):
            return number(name, value, self.least, self.most, whole=isinstance(self.default, int))
        if not isinstance(value, str | int) or str(value).casefold() not in _SWITCH:
            raise ArgumentError(f"{name} is {shown(value)}; give true or false", [name])
        return _SWITCH[str(value).casefold()]

    def _list(self, name: str, value: object) -> str:
        items = value.split(",") if isinstance(value, str) else value
        if not isinstance(items, list | tuple) or not items:
            raise ArgumentError(
                f"{name} is {shown(value)}; give a list such as {self.default}", [name]
            )
        return ",".join(dict.fromkeys(self._choice(name, "has", item) for item in items))

    def _choice(self, name: str, verb: str, value: object) -> str:
        text = value.strip() if isinstance(value, str) else ""
        for choice in self.choices:
            if choice.casefold() == text.casefold():
                return choice
        advice = Speller(self.choices).advice(text, f"choose from {', '.join(self.choices)}")
        raise ArgumentError(f"{name} {verb} {shown(value)}; {advice}", [name])
