"""The number formats of an ODS file, spelt as the format codes of the other workbooks."""

from dataclasses import dataclass, field

_NUMBER_STYLES = ("number-style", "percentage-style", "currency-style", "text-style")
_NUMBERS = ("number", "scientific-number", "fraction")
_TEXTS = ("text", "currency-symbol")
_MOST_PARENTS = 20


@dataclass
class _NumberStyle:
    """A number style of an ODS file, with `code` as its number format."""

    is_percentage: bool
    code: str = ""
    # Each condition, such as ">=0", and the style for the numbers that meet it.
    branches: list[tuple[str, str]] = field(default_factory=list)


class Styles:
    """The styles of an ODS file, gathered from the elements that it is shown."""

    def __init__(self) -> None:
        self._numbers: dict[str, _NumberStyle] = {}
        self._cells: dict[str, dict[str, str]] = {}
        self._open: _NumberStyle | None = None
        self._in_text = False

    def code_of(self, cell_style: str) -> str:
        """The format code of a cell's style, or "" if it has none."""
        for _ in range(_MOST_PARENTS):
            if (attributes := self._cells.get(cell_style)) is None:
                break
            if style := self._numbers.get(attributes.get("style:data-style-name", "")):
                branches = [
                    f"[{condition}]{self._numbers[name].code}"
                    for condition, name in style.branches
                    if name in self._numbers
                ]
                return ";".join([*branches, style.code])
            cell_style = attributes.get("style:parent-style-name", "")
        return ""

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "style" and attributes.get("style:family") == "table-cell":
            self._cells[attributes.get("style:name", "")] = attributes
        elif tag in _NUMBER_STYLES:
            self._open = _NumberStyle(is_percentage=tag == "percentage-style")
            self._numbers[attributes.get("style:name", "")] = self._open
        elif self._open is None:
            return
        elif tag in _NUMBERS:
            thousands = attributes.get("number:display-factor", "1").count("000")
            self._open.code += "0" + "," * thousands
        elif tag == "map":
            condition = attributes.get("style:condition", "").removeprefix("value()")
            branch = condition.replace("!=", "<>"), attributes.get("style:apply-style-name", "")
            self._open.branches.append(branch)
        self._in_text = tag in _TEXTS

    def text(self, text: str) -> None:
        if self._open and self._in_text:
            quoted = '"' + text.replace('"', "") + '"'
            self._open.code += quoted.replace("%", '"%"') if self._open.is_percentage else quoted

    def end(self, tag: str) -> None:
        self._in_text = False
        if tag in _NUMBER_STYLES:
            self._open = None
