"""From JSON to Python values. The annotations of a class say how each of its fields is read."""

import functools
import re
import types
import typing
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeVar

from .program import Call, Json

R = TypeVar("R", bound="Record")

# Python refuses to convert more than 4,300 digits at once, and 640 if it is told to be strict.
_DIGITS_AT_ONCE = 600


def integer(text: str | int) -> int:
    """An integer of any length."""
    if isinstance(text, int) or len(text) <= _DIGITS_AT_ONCE:
        return int(text)
    if text.startswith("-"):
        return -integer(text[1:])
    half = len(text) // 2
    return integer(text[:-half]) * int(10**half) + integer(text[-half:])


def convert(kind: Any, value: Any) -> Any:
    """A JSON value as an annotated type. A union is `X | None`, or has `str` for words such as "infinity"."""
    origin, parameters = typing.get_origin(kind), typing.get_args(kind)
    if value is None:
        return None
    if origin in (types.UnionType, typing.Union):
        is_word = isinstance(value, str) and value[:1].isalpha()
        return value if is_word and str in parameters else convert(parameters[0], value)
    if origin is list:
        return [convert(parameters[0], entry) for entry in value]
    if kind is int:
        return integer(value)
    if kind is Fraction:
        return Fraction(*map(integer, str(value).split("/")))
    return kind.from_json(value) if hasattr(kind, "from_json") else value


_annotations: Callable[[type], dict[str, Any]] = functools.cache(typing.get_type_hints)


class Record:
    """A JSON object with its fields as attributes. One that is absent is None, and `json` is the object itself."""

    def __init__(self, json: Json) -> None:
        self.json = json
        for name, kind in _annotations(type(self)).items():
            setattr(self, name, convert(kind, json.get(name)))

    @classmethod
    def from_json(cls: type[R], json: Any) -> R:
        return cls(json)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Record) and self.json == other.json

    def __hash__(self) -> int:
        return hash(repr(self.json))

    def __repr__(self) -> str:
        fields = (f"{name}={getattr(self, name)!r}" for name in _annotations(type(self)) if name in self.json)
        return f"{type(self).__name__}({', '.join(fields)})"


class Result(Record):
    """What a command says about the curve X_0^D(N)/W."""

    schema: int
    label: str
    D: int
    N: int
    W: list[int]

    def __init__(self, json: Json) -> None:
        super().__init__(json)
        self._call: Call | None = None

    def export(self, format: str = "text") -> str:
        """The result as the program prints it in a format, such as "latex" or "magma". The command is run again."""
        if self._call is None:
            raise ValueError("this result was not made by a command")
        return self._call.text(format)

    def _lines(self, latex: bool) -> list[str]:
        """What is displayed under the name of the curve; by default, each field that is a number or a word."""
        fields = ((name, getattr(self, name)) for name in type(self).__annotations__)
        return [words(f"{name}: {value}", latex) for name, value in fields if isinstance(value, int | str)]

    def __repr__(self) -> str:
        return "\n  ".join([f"{type(self).__name__} of {self.label}", *self._lines(False)])

    def _repr_latex_(self) -> str | None:
        level = f"({self.N})" if self.N > 1 else ""
        group = r"/\langle " + ", ".join(f"w_{{{m}}}" for m in self.W[1:]) + r" \rangle" if self.W[1:] else ""
        return display([f"X_0^{{{self.D}}}{level}{group}", *self._lines(True)])


def words(text: str, latex: bool) -> str:
    """Prose, which in LaTeX loses the characters that mean something else there."""
    return r"\text{" + re.sub(r"[\\{}$&#%^_~]", " ", text) + "}" if latex else text


def display(rows: list[str]) -> str:
    """Rows of LaTeX, aligned at the left."""
    return r"$$\begin{aligned}" + r" \\".join(" &" + row for row in rows) + r" \end{aligned}$$"
