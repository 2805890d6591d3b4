"""Figures, drawn by Matplotlib: the same bytes on every run."""

from __future__ import annotations

import io
import logging
import math
import re
import textwrap
import warnings
from itertools import cycle
from typing import Any, Literal

import matplotlib.style
import numpy as np
from matplotlib.figure import Figure as Canvas
from matplotlib.mathtext import MathTextParser
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from symgrind.model.output import MARK
from symgrind.model.paper import Axis, Curve, Figure
from symgrind.notation.boxes import width
from symgrind.notation.latex import latex
from symgrind.notation.plain import to_text
from symgrind.report.curves import points
from symgrind.report.tables import heading

# Colours that the colour-blind can tell apart, each with a dash and a marker for grey print.
_PENS = [
    ("#1b5e9b", "-", "o"),
    ("#c8500a", "--", "s"),
    ("#13805c", "-.", "^"),
    ("#8e4585", ":", "D"),
    ("#222222", (0, (5, 1, 1, 1, 1, 1)), "v"),
    ("#b08900", (0, (8, 2)), "P"),
]
DOTS_PER_INCH = 200
# With no dates, two runs give the same bytes.
_METADATA: dict[str, Any] = {
    "svg": {"Creator": None, "Date": None, "Format": None, "Type": None},
    "pdf": {"Creator": MARK, "CreationDate": None},
    "png": {"Software": None},
}
_STYLE = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],
    "font.size": 10,
    "mathtext.fontset": "stix",
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.axisbelow": True,
    "axes.formatter.limits": (-4, 5),
    "axes.formatter.useoffset": False,
    "grid.color": "#dddddd",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.4,
    "lines.markersize": 4,
    "legend.frameon": False,
    "legend.handlelength": 2.4,
    "legend.columnspacing": 1.4,
    "legend.fontsize": 9,
    "svg.hashsalt": "symgrind",
    "pdf.fonttype": 42,
}
_INCHES = 4.7  # fits the text of a standard article
_MOST_MARKERS = 40
_LONGEST_HEADING = 22  # ems


def drawn(figure: Figure, format: Literal["svg", "pdf", "png"]) -> bytes:
    logging.getLogger("fontTools").setLevel(logging.ERROR)
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # of a glyph that no font has, or a curve with no real point
        stream = io.BytesIO()
        dots = DOTS_PER_INCH if format == "png" else "figure"
        _canvas(figure).savefig(stream, format=format, dpi=dots, metadata=_METADATA[format])
    if format != "svg":
        return stream.getvalue()
    svg = stream.getvalue().decode()
    return f"<!-- {MARK} -->\n{re.sub(r'<!--.*?-->', '', svg[svg.index('<svg') :], flags=re.DOTALL)}".encode()


def inline_svg(figure: Figure, prefix: str) -> str:
    """For a page that holds several: ids are kept apart, and nothing refers outside."""
    svg = drawn(figure, "svg").decode()
    svg = re.sub(
        r' xmlns(:\w+)?="[^"]*"| id="[a-z.\dA-Z]+_\d+"|<style.*?</style>', "", svg[svg.index("<svg") :], flags=re.S
    )
    svg = re.sub(r'( id="|url\(#|href="#)', rf"\g<1>{prefix}-", svg).replace("xlink:href", "href")
    return re.sub(r"\s+", " ", svg)


def _canvas(figure: Figure) -> Canvas:
    spatial = len(figure.axes) == 3
    labels = [textwrap.fill(curve.label, 70) for curve in figure.curves if curve.label]
    columns = max(1, min(len(labels), 80 // (max(map(len, labels), default=0) + 10)))
    columns = math.ceil(len(labels) / math.ceil(len(labels) / columns)) if labels else 1  # rows of equal length
    height = (3.9 if spatial else 2.6) + 0.2 * (math.ceil(len(labels) / columns) + "".join(labels).count("\n"))
    canvas = Canvas(figsize=(_INCHES, height), layout="constrained")
    plot: Any = canvas.add_subplot(projection="3d", computed_zorder=False) if spatial else canvas.add_subplot()
    handles = [_trace(plot, curve, points(curve, figure), pen) for curve, pen in zip(figure.curves, cycle(_PENS))]
    for letter, axis in zip("xyz", figure.axes, strict=False):
        getattr(plot, f"set_{letter}label")(_label(axis, 30 if letter == "x" and not spatial else 20))
        if axis.spacing == "log":
            getattr(plot, f"set_{letter}scale")("log")
        elif not 1e-3 < max(map(abs, getattr(plot, f"get_{letter}lim")())) < 1e5:
            plot.ticklabel_format(axis=letter, useMathText=True)  # ×10⁻⁶; it is too slow to use everywhere
        elif spatial or axis.heading.is_integer:
            ticks = MaxNLocator(4 if spatial else "auto", steps=[1, 2, 5, 10], integer=bool(axis.heading.is_integer))
            getattr(plot, f"{letter}axis").set_major_locator(ticks)
    if spatial:
        _true_to_shape(plot, figure)
    else:
        plot.grid(True)
    if labels:
        shown = [handle for handle, curve in zip(handles, figure.curves, strict=True) if curve.label]
        legend = canvas.legend(shown, ["."] * len(shown), loc="outside lower center", ncols=columns)
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text=label, parse_math=False)
    return canvas


def _trace(plot: Any, curve: Curve, values: list[np.ndarray], pen: tuple[str, Any, str]) -> Any:
    colour, dash, marker = pen
    if len(curve.parameters) == 2:
        if len(values) == 3:
            plot.plot_surface(*values, color=colour, alpha=0.22, shade=False, edgecolor=colour + "50", linewidth=0.2)
        else:  # a family of curves in the plane
            plot.plot(*(grid[:: max(len(grid) // 8, 1)].T for grid in values), color=colour, linewidth=0.8)
        return Patch(facecolor=colour + "50", edgecolor=colour, linewidth=0.5)
    style: dict[str, Any] = {"linestyle": "-" if len(values) == 3 else dash}
    if not curve.parameters:
        style = {"linestyle": "none", "marker": marker, "markerfacecolor": "none", "markersize": 6, "zorder": 3}
    elif curve.parameters[0][0].is_integer and len(values[0]) <= _MOST_MARKERS:
        style |= {"marker": marker, "markersize": 3, "linewidth": 0.9}
    return plot.plot(*values, color=colour, **style)[0]


def _true_to_shape(plot: Any, figure: Figure) -> None:
    """Lengths in one unit keep their proportions, unless a side would be too thin to read."""
    spans = np.array([np.ptp(limits) for limits in (plot.get_xlim(), plot.get_ylim(), plot.get_zlim())])
    alike = len({axis.unit for axis in figure.axes}) == 1 and spans.min() > spans.max() / 12
    plot.set_box_aspect(spans if alike else None, zoom=0.84)
    for axis in (plot.xaxis, plot.yaxis, plot.zaxis):
        axis.set_pane_color((1, 1, 1, 0))
        axis.labelpad = 0  # the layout does not see these labels, so they must keep clear of the legend
    for axis in (plot.xaxis, plot.yaxis):
        axis.set_tick_params(pad=-1)


def _label(axis: Axis, room: int) -> str:
    """The symbol and unit, after the meaning if that has no more than `room` letters."""
    box = heading(axis.heading, axis.unit)
    if width(box) > _LONGEST_HEADING:
        return f"({axis.unit})" if axis.unit else ""
    meaning = getattr(getattr(axis.heading, "about", None), "meaning", "")
    words = meaning + " " if 0 < len(meaning) <= room and not set(meaning) & set("$\\") else ""
    label = f"{words}${latex(box, 'plot')}$"
    try:
        MathTextParser("path").parse(label)
    except ValueError:
        return " ".join(filter(None, (to_text(axis.heading), axis.unit and f"({axis.unit})")))
    return label
