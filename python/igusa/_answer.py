"""What every answer can do: be written as the command writes it, be shown, and be pickled."""

import abc
import contextlib
import copyreg
import json
from dataclasses import dataclass, field
from typing import Any, Literal, Protocol, TypeAlias, TypeVar

from igusa import _arguments, _latex, _native
from igusa._errors import InputError

Fields: TypeAlias = dict[str, Any]
Status: TypeAlias = Literal["proved", "conjectured", "insufficient"]
A = TypeVar("A")

FORMATS = ("text", "json", "csv", "latex", "sage", "gp", "magma", "mathematica", "dot", "svg", "tikz")
DEFAULT_STYLE = "factored"
#: A ``repr`` is abridged to lines of this length, and to this many of them.
LONGEST_LINE, MOST_LINES = 600, 80


class Writer(Protocol):
    def render(self, format: str, style: str) -> str: ...


@dataclass(frozen=True, repr=False)
class Answer:
    """The base of the answers. ``str`` gives the command's text, and ``repr`` abridges it."""

    _writer: Writer = field(compare=False)

    def render(self, format: str = "text", style: str = DEFAULT_STYLE) -> str:
        """The answer as the command writes it with ``--format`` and ``--style``.

        Formulas and roots have ``"text"``, ``"json"``, ``"csv"``, ``"latex"``, ``"sage"``, ``"gp"``, ``"magma"`` and
        ``"mathematica"``. Pictures have ``"dot"`` and ``"svg"``. The style is ``"factored"``, ``"s"`` or ``"expanded"``.
        """
        return self._writer.render(_arguments.text("format", format), _arguments.text("style", style))

    def to_dict(self) -> dict[str, Any]:
        """The command's JSON object, in which integers of any size and fractions are strings."""
        fields: Fields = json.loads(self.render("json"))
        return fields

    def __str__(self) -> str:
        return self.render().rstrip("\n")

    def __repr__(self) -> str:
        return abridged(str(self))


class Typeset(abc.ABC):
    """For an answer that shows as mathematics, in Jupyter and in Sage's ``latex`` and ``show``."""

    @abc.abstractmethod
    def _rows(self) -> list[str]:
        """The LaTeX of each line."""

    def _latex_(self) -> str:
        return _latex.lines(self._rows())

    def _repr_latex_(self) -> str:
        return _latex.displayed(self._latex_())


def make(kind: type[A], fields: Fields, /, **changed: object) -> A:
    """An answer with these fields. The constructor of a frozen class would take several times as long."""
    answer = object.__new__(kind)
    answer.__dict__.update(fields, **changed)
    return answer


def status_latex(status: Status, note: str | None) -> str:
    return _latex.words(f"status: {status}" + (f": {note[:LONGEST_LINE]}" if note else ""))


def abridged(text: str) -> str:
    """The text without the middle of a long line, or of a long page."""
    lines = text.split("\n")
    if len(lines) > MOST_LINES:
        lines[MOST_LINES // 2 : -MOST_LINES // 2] = ["…"]
    half = LONGEST_LINE // 2
    return "\n".join(line if len(line) <= LONGEST_LINE else f"{line[:half]} … {line[-half:]}" for line in lines)


@dataclass(frozen=True)
class JsonWriter:
    """What is pickled of an answer that the library can read back."""

    kind: str
    json: str

    def render(self, format: str, style: str) -> str:
        return _native.writer_from_json(self.kind, self.json).render(format, style)


@dataclass(frozen=True)
class TextWriter:
    """What is pickled of any other answer: its text in each format. Those have no styles."""

    texts: dict[str, str]

    def render(self, format: str, style: str) -> str:
        if format.lower() not in self.texts:
            raise InputError(f"this answer has no format `{format[:40]}`; use one of {', '.join(self.texts)}")
        return self.texts[format.lower()]


def reduce_writer(writer: _native.Writer) -> Any:
    if writer.json_kind is not None:
        return JsonWriter, (writer.json_kind, writer.render("json", DEFAULT_STYLE))
    texts = {}
    for format in FORMATS:
        with contextlib.suppress(InputError):
            texts[format] = writer.render(format, DEFAULT_STYLE)
    return TextWriter, (texts,)


copyreg.pickle(_native.Writer, reduce_writer)
