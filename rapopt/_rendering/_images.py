"""A plot as an image within a page, and the places of its points on that image."""

import base64
import io
import warnings
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ._document import Picker, Plot

_PLOT_STYLE = {
    "font.size": 9.5,
    "grid.color": "#e3e6ea",
    "legend.frameon": False,
    # The browser then draws the letters, and it has fonts for every script.
    "svg.fonttype": "none",
    "svg.hashsalt": "rapopt",
}


class Spot(NamedTuple):
    """A point, and the strip of the image that chooses it, in percent of the image's width."""

    x: float
    y: float
    left: float
    width: float


def image(plot: Plot) -> str:
    """The plot as the address of an image, in which nothing can run or reach the network."""
    return _drawn(plot, [])[0]


def image_with_spots(picker: Picker) -> tuple[str, list[Spot]]:
    """Each point's strip reaches halfway to its neighbours, so that no click misses."""
    address, places = _drawn(picker.plot, [pick.point for pick in picker.picks])
    edges = [0, *((one[0] + other[0]) / 2 for one, other in pairwise(places)), 100]
    strips = zip(places, pairwise(edges), strict=True)
    return address, [Spot(x, y, left, right - left) for (x, y), (left, right) in strips]


def _drawn(
    plot: Plot, points: Sequence[tuple[float, float]]
) -> tuple[str, list[tuple[float, float]]]:
    """The image's address, and how far each of `points` is from its top left corner."""
    from matplotlib import style
    from matplotlib.figure import Figure

    content = io.BytesIO()
    with style.context(["default", _PLOT_STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing|.*support .* natively")
        figure = Figure(figsize=plot.size, layout="constrained")
        plot.draw(ax := figure.add_subplot())
        figure.savefig(content, format="svg", metadata={"Date": None})
    width, height = figure.bbox.size
    pixels = (ax.transData.transform(point) for point in points)
    places = [(100 * x / width, 100 * (height - y) / width) for x, y in pixels]
    return f"data:image/svg+xml;base64,{base64.b64encode(content.getvalue()).decode()}", places
