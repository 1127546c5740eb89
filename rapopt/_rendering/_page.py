"""A document as HTML: a whole page, or a notebook's fragment."""

from datetime import UTC, datetime
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from ._diagram import network_drawing
from ._document import Bullets, Document, Section
from ._images import image, image_with_spots
from ._nesting import nesting
from ._notes import Topic, by_topic
from ._origin import command, versions
from ._printable import printable

PAGE_FORMAT = 1


def page(document: Document) -> str:
    return (
        _templates()
        .get_template("page.html")
        .render(
            document=document,
            sections=_with_notes(document),
            format=PAGE_FORMAT,
            command=command(),
            versions=versions(),
            made=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        )
    )


def _with_notes(document: Document) -> list[Section]:
    """The sections, with those of the notes among them."""
    groups = by_topic(document.notes)
    notes = [Section(topic.value, [Bullets(some)]) for topic, some in groups.items()]
    if (place := document.deciding) is None:
        every_note = [note for some in groups.values() for note in some]
        return [*document.sections, *([Section("Notes", [Bullets(every_note)])] if groups else [])]
    urgent = Topic.DECISION in groups
    return [
        *document.sections[:place],
        *notes[:urgent],
        *document.sections[place:],
        *notes[urgent:],
    ]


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
