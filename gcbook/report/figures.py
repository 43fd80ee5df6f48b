"""Draw a figure for print, twice in all: a PNG, which a run's page shows smaller, and a PDF."""

import base64
import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.backends.backend_pdf  # noqa: F401  (or each forked process would load it)
import matplotlib.pyplot as plt
from IPython import get_ipython
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

_DPI = 300
_PRINT: dict[Any, Any] = {
    "pdf.fonttype": 42,  # keeps text editable
    "figure.autolayout": False,
    "figure.constrained_layout.use": False,
}


def drawn(figure: Figure) -> tuple[Image.Image, Bbox]:
    """The image and its bounds. It is drawn again only if a part of the figure has changed."""
    image, box, parts = vars(figure).get("_gcbook_drawn", (None, None, []))
    if not parts or any(part.stale for part in parts):
        file, engine = io.BytesIO(), figure.get_layout_engine()
        with _for_print(figure):
            if engine:
                engine.execute(figure)
            box = figure.get_tightbbox().padded(plt.rcParams["savefig.pad_inches"])
            figure.savefig(file, format="tiff", dpi=_DPI, bbox_inches=box)  # not compressed
        image, parts = Image.open(file), figure.findobj()
        for part in parts:
            part.stale = False
        vars(figure)["_gcbook_drawn"] = image, box, parts
    return image, box


def print_files(figure: Figure, image: Image.Image, box: Bbox) -> dict[str, bytes]:
    """By suffix, the figure as `drawn` laid it out, because laying out costs as much as drawing."""
    png, pdf = io.BytesIO(), io.BytesIO()
    image.save(png, "png", dpi=(_DPI, _DPI))
    with _for_print(figure):
        figure.savefig(
            pdf, format="pdf", dpi=_DPI, bbox_inches=box, metadata={"CreationDate": None}
        )
    return {"png": png.getvalue(), "pdf": pdf.getvalue()}


def show_prints() -> None:
    """Have the kernel show each figure as drawn for print, at its own size."""
    plt.switch_backend(plt.get_backend())  # The backend sets its formats when it is first used.
    plt.uninstall_repl_displayhook()  # which draws each open figure after a cell, unseen
    formatter = get_ipython().display_formatter.formatters["image/png"]
    if Figure in formatter:
        formatter.for_type(Figure, _smaller)


def _smaller(figure: Figure) -> str | None:
    if not figure.axes and not figure.lines:
        return None
    image, file = drawn(figure)[0], io.BytesIO()
    width, height = (max(round(side * figure.dpi / _DPI), 1) for side in image.size)
    image.resize((width, height), Image.Resampling.HAMMING).save(file, "png")
    return base64.b64encode(file.getvalue()).decode()


@contextmanager
def _for_print(figure: Figure) -> Iterator[None]:
    engine, dpi = figure.get_layout_engine(), figure.dpi
    with plt.rc_context(_PRINT):
        try:
            figure.dpi = _DPI
            figure.set_layout_engine(None)
            yield
        finally:
            figure.dpi = dpi
            figure.set_layout_engine(engine)
