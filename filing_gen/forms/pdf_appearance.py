"""The drawing of a PDF field's text, which is stored so that every viewer and printer shows it.

pikepdf's own drawing neither aligns text nor makes it fit, and a number that is cut short reads as another number.
"""

import re
from typing import Any

from pdfminer.fontmetrics import FONT_METRICS
from pikepdf import Dictionary, Name, Pdf

ENCODING = "cp1252"
_WIDTHS = FONT_METRICS["Helvetica"][1]
_MARGIN, _LEADING, _USUAL_SIZE, _SMALLEST = 2, 1.15, 10, 4
_TURNS = {90: [0, 1, -1, 0, 0, 0], 180: [-1, 0, 0, -1, 0, 0], 270: [0, -1, 1, 0, 0, 0]}
_COLORS = {1: "g", 3: "rg", 4: "k"}


def draw_text(pdf: Pdf, widget: Any, text: str, *, style: str, align: int, wraps: bool, boxes: int) -> bool:
    """Give a widget its appearance, and say whether the text fits.

    `style` is the field's default appearance, `align` is 0, 1 or 2 from left to right, and `boxes` are a comb's.
    """
    width, height = _size(widget)
    given = re.search(r"([\d.]+)\s+Tf", style)
    size = float(given[1]) if given and float(given[1]) else _USUAL_SIZE
    while True:
        lines = _wrapped(text, (width - 2 * _MARGIN) / size) if wraps else [" ".join(text.splitlines())]
        is_narrow = boxes > 0 or all(_width(line) * size <= width - 2 * _MARGIN for line in lines)
        fits = is_narrow and len(lines) * size * _LEADING <= height
        if fits or size <= _SMALLEST:
            break
        size -= 0.25
    placed = []
    for number, line in enumerate(lines):
        y = height - size * (1 + number * _LEADING) if wraps else (height - 0.7 * size) / 2
        if boxes:
            placed += [(width / boxes * (at + 0.5) - _width(one) * size / 2, y, one) for at, one in enumerate(line)]
        else:
            placed.append((_MARGIN + (width - 2 * _MARGIN - _width(line) * size) * align / 2, y, line))
    shown = " ".join(f"1 0 0 1 {x:.2f} {y:.2f} Tm <{words.encode(ENCODING).hex()}> Tj" for x, y, words in placed)
    widget.AP = Dictionary(N=_drawing(pdf, widget, f"/Tx BMC q BT /Helv {size} Tf 0 g {shown} ET Q EMC"))
    return fits


def draw_check_box(pdf: Pdf, widget: Any) -> None:
    """Give a check box that has no appearance a cross for Yes."""
    width, height = _size(widget)
    cross = f"0 G 2 2 m {width - 2} {height - 2} l 2 {height - 2} m {width - 2} 2 l S"
    widget.AP = Dictionary(N=Dictionary(Yes=_drawing(pdf, widget, cross), Off=_drawing(pdf, widget, "")))


def _size(widget: Any) -> tuple[float, float]:
    left, bottom, right, top = map(float, widget.Rect)
    width, height = abs(right - left), abs(top - bottom)
    return (height, width) if _turn(widget) in (90, 270) else (width, height)


def _turn(widget: Any) -> int:
    return int(widget.get("/MK", {}).get("/R", 0)) % 360


def _drawing(pdf: Pdf, widget: Any, marks: str) -> Any:
    """The marks, over the widget's own background and border."""
    (width, height), looks = _size(widget), widget.get("/MK", {})
    frame = ""
    if fill := _color(looks.get("/BG", ())):
        frame += f"q {fill} 0 0 {width} {height} re f Q "
    if stroke := _color(looks.get("/BC", ())):
        frame += f"q {stroke.upper()} 0.5 0.5 {width - 1} {height - 1} re S Q "
    font = Dictionary(Type=Name.Font, Subtype=Name.Type1, BaseFont=Name.Helvetica, Encoding=Name.WinAnsiEncoding)
    return pdf.make_stream(
        (frame + marks).encode(),
        Type=Name.XObject,
        Subtype=Name.Form,
        BBox=[0, 0, width, height],
        Matrix=_TURNS.get(_turn(widget), [1, 0, 0, 1, 0, 0]),
        Resources=Dictionary(Font=Dictionary(Helv=font)),
    )


def _color(parts: Any) -> str:
    return f"{' '.join(f'{float(part):.3f}' for part in parts)} {_COLORS[len(parts)]}" if len(parts) in _COLORS else ""


def _width(text: str) -> float:
    return sum(_WIDTHS.get(letter, 1000) for letter in text) / 1000


def _wrapped(text: str, room: float) -> list[str]:
    lines: list[str] = []
    for paragraph in text.splitlines():
        lines.append("")
        for word in paragraph.split():
            if lines[-1] and _width(f"{lines[-1]} {word}") > room:
                lines.append(word)
            else:
                lines[-1] = f"{lines[-1]} {word}".lstrip()
    return lines
