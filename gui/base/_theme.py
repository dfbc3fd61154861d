"""The look: light and dark colours, a palette for colour-blind readers, and icons.

A view reads `colours()` when it is built or paints. The window builds its views anew when the scheme changes.
"""

import json
from dataclasses import asdict, dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QFontInfo, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtWidgets import QApplication

from ...resources import FOLDER

_CHINESE_FONTS = ("Microsoft YaHei UI", "Noto Sans CJK SC", "Noto Sans SC", "PingFang SC", "WenQuanYi Micro Hei")


@dataclass(frozen=True)
class Colours:
    """Each is "#rrggbb". A `_soft` colour is a background on which `text` and its strong colour can be read."""

    window: str
    surface: str  # cards, tables, charts and the canvas
    stripe: str  # every second row; headers
    border: str
    text: str
    muted: str
    accent: str
    accent_soft: str
    on_accent: str
    good: str
    good_soft: str
    warning: str
    warning_soft: str
    danger: str
    danger_soft: str


# fmt: off
LIGHT = Colours(
    window="#f1f3f6", surface="#ffffff", stripe="#f6f8fa", border="#d3d9e0", text="#1b2430", muted="#5b6776",
    accent="#0b66b3", accent_soft="#dcebf8", on_accent="#ffffff", good="#00775a", good_soft="#dff3ec",
    warning="#8a5a00", warning_soft="#fdf1d6", danger="#b93a0e", danger_soft="#fde5dc",
)
DARK = Colours(
    window="#191d23", surface="#22272f", stripe="#282e37", border="#3b434f", text="#e6eaf0", muted="#9ba7b6",
    accent="#62b0f0", accent_soft="#213c56", on_accent="#0c1620", good="#4fcaa4", good_soft="#1c3b34",
    warning="#f0b849", warning_soft="#40351b", danger="#ff8f66", danger_soft="#4a2a21",
)
# fmt: on

# Okabe and Ito's colours, then four of Paul Tol's: both sets were made for colour-blind readers.
_SERIES = "#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #d55e00 #f0e442 #999999 #882255 #44aa99 #999933 #aa4499".split()  # noqa: SIM905

_current = LIGHT


def colours() -> Colours:
    return _current


def is_dark() -> bool:
    return _current is DARK


def series(index: int) -> QColor:
    """The colour of the n-th family, cost kind or curve. Colours repeat, so label what they fill."""
    return QColor(_SERIES[index % len(_SERIES)])


def text_on(fill: QColor) -> QColor:
    """Dark or white, whichever can be read on the fill."""
    brightness = 0.299 * fill.redF() + 0.587 * fill.greenF() + 0.114 * fill.blueF()
    return QColor(LIGHT.text if brightness > 0.52 else LIGHT.surface)


def icon(name: str, colour: str | None = None) -> QIcon:
    """One of the Material Design Icons, such as "content-save-outline", in the colour of text by default."""
    return _icon(name, colour or _current.text, _current.muted)


def app_icon() -> QIcon:
    return QIcon(str(FOLDER / "icons" / "coilplan.svg"))


def add_chinese_font(app: QApplication) -> None:
    """On a system in another language, Qt falls back on a Japanese font, in which many characters have other shapes."""
    for path in (FOLDER / "fonts").glob("*"):  # a bundle brings one for systems that cannot show Chinese
        QFontDatabase.addApplicationFont(str(path))
    if chinese := next(filter(QFontDatabase.hasFamily, _CHINESE_FONTS), None):
        font = app.font()
        font.setFamilies([QFontInfo(font).family(), chinese])
        app.setFont(font)


def apply_theme(app: QApplication, dark: bool) -> None:
    global _current
    _current = DARK if dark else LIGHT
    sheet = (FOLDER / "style.qss").read_text(encoding="utf-8")
    for name, value in {**asdict(_current), "icons": (FOLDER / "icons").as_posix()}.items():
        sheet = sheet.replace(f"@{name}@", value)
    if not app.styleSheet():
        app.setStyle("Fusion")
    if sheet != app.styleSheet():  # setting it polishes every widget anew
        app.setPalette(_palette(_current))
        app.setStyleSheet(sheet)


def _palette(c: Colours) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(c.surface), QColor(c.window))
    for colour, roles in (
        (c.surface, (role.Base, role.Button, role.ToolTipBase, role.Light)),
        (c.stripe, (role.AlternateBase,)),
        (c.border, (role.Mid, role.Midlight, role.Dark)),
        (c.text, (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)),
        (c.muted, (role.PlaceholderText,)),
        (c.accent, (role.Highlight, role.Link, role.LinkVisited, role.Accent)),
        (c.on_accent, (role.HighlightedText,)),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    faded = QColor(c.muted)
    faded.setAlpha(150)
    for each in (role.WindowText, role.Text, role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, each, faded)
    return palette


@cache
def _icon_font() -> tuple[str, dict[str, str]]:
    # Only QtAwesome's files are used: its own loader reads a dozen fonts and, on Windows, installs them for the user.
    package = find_spec("qtawesome")
    if package is None or not package.submodule_search_locations:
        raise ModuleNotFoundError("No module named 'qtawesome'", name="qtawesome")
    fonts = Path(package.submodule_search_locations[0]) / "fonts"
    font = QFontDatabase.addApplicationFontFromData(max(fonts.glob("materialdesignicons6*.ttf")).read_bytes())
    glyphs = json.loads(max(fonts.glob("materialdesignicons6*.json")).read_bytes())
    return QFontDatabase.applicationFontFamilies(font)[0], glyphs


@cache
def _icon(name: str, colour: str, disabled: str) -> QIcon:
    family, glyphs = _icon_font()
    font, drawn = QFont(family), QIcon()
    for size in (16, 20, 24, 32, 48, 128):
        font.setPixelSize(round(0.9 * size))  # Qt sets text hard against an icon
        for mode, pen, opacity in ((QIcon.Mode.Normal, colour, 1.0), (QIcon.Mode.Disabled, disabled, 0.5)):
            pixmap = QPixmap(size, size)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setFont(font)
                painter.setPen(QColor(pen))
                painter.setOpacity(opacity)
                painter.drawText(pixmap.rect(), Qt.AlignmentFlag.AlignCenter, chr(int(glyphs[name], 16)))
            drawn.addPixmap(pixmap, mode)
    return drawn
