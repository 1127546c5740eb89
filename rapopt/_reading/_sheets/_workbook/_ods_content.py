"""An ODS file's content without what floats over its cells, or lies beside its sheets.

Drawings, comments and links hold paragraphs and tables of their own, which would otherwise be read
as a cell's text or as further sheets.
"""

from html import escape

from ._survey import xml_parser

# The beginnings of those elements' names.
_FOREIGN = (
    *("draw:", "dr3d:", "office:annotation", "office:forms"),
    *("table:dde-links", "table:tracked-changes"),
)


def cells_only(content: bytes) -> bytes:
    if not any(f"<{name}".encode() in content for name in _FOREIGN):
        return content
    kept: list[str] = []
    depth = 0  # Within a foreign element.

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        if depth or tag.startswith(_FOREIGN):
            depth += 1
        else:
            pairs = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
            kept.append(f"<{tag}{pairs}>")

    def end(tag: str) -> None:
        nonlocal depth
        if depth:
            depth -= 1
        else:
            kept.append(f"</{tag}>")

    def text(text: str) -> None:
        if not depth:
            kept.append(escape(text, quote=False))

    xml_parser(start, end, text).Parse(content, True)
    return "".join(kept).encode()
