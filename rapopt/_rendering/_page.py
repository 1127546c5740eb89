"""A document as HTML: a whole page, or a notebook's fragment."""

import base64
import io
import warnings
from datetime import UTC, datetime
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from ._diagram import network_drawing
from ._document import Document, Plot
from ._nesting import nesting
from ._origin import command, versions
from ._printable import printable

PAGE_FORMAT = 1
_PLOT_STYLE = {
    "font.size": 9.5,
    "grid.color": "#e3e6ea",
    "legend.frameon": False,
    # The browser then draws the letters, and it has fonts for every script.
    "svg.fonttype": "none",
    "svg.hashsalt": "rapopt",
}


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
        image=_image,
        nesting=nesting,
        network_drawing=network_drawing,
    )
    return environment


def _image(plot: Plot) -> str:
    """The plot as the address of an image, in which nothing can run or reach the network."""
    from matplotlib import style
    from matplotlib.figure import Figure

    content = io.BytesIO()
    with style.context(["default", _PLOT_STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing|.*support .* natively")
        figure = Figure(figsize=plot.size, layout="constrained")
        plot.draw(figure.add_subplot())
        figure.savefig(content, format="svg", metadata={"Date": None})
    return f"data:image/svg+xml;base64,{base64.b64encode(content.getvalue()).decode()}"
