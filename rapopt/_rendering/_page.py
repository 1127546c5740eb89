"""A document as HTML: a whole page, or a notebook's fragment."""

from datetime import UTC, datetime
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from ._diagram import network_drawing
from ._document import Document
from ._images import image, image_with_spots
from ._nesting import nesting
from ._origin import command, versions
from ._printable import printable

PAGE_FORMAT = 1


def page(document: Document) -> str:
    return (
        _templates()
        .get_template("page.html")
        .render(
            document=document,
            format=PAGE_FORMAT,
            command=command(),
            versions=versions(),
            made=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        )
    )


def fragment(document: Document) -> str:
    return _templates().get_template("fragment.html").render(document=document)


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: printable(value) if type(value) is str else value,
    )
    environment.filters.update(
        kind=lambda block: type(block).__name__,
        image=image,
        image_with_spots=image_with_spots,
        nesting=nesting,
        network_drawing=network_drawing,
    )
    return environment
