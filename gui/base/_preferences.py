"""The user's language, colour scheme and recent files."""

from pathlib import Path

from PySide6.QtCore import QLibraryInfo, QLocale, Qt, QTranslator
from PySide6.QtWidgets import QApplication

from ...model.base._language import LANGUAGES, set_language
from ._places import settings
from ._theme import apply_theme

SYSTEM = "system"  # as a language or a scheme: follow the system

_RECENT = 8
_QT_CATALOGUES = {"zh": "qtbase_zh_CN"}
_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}

_for_now: dict[str, str] = {}


def preference(key: str) -> str:
    """The choice for "language" or "scheme"."""
    return _for_now.get(key) or str(settings().value(key, SYSTEM))


def prefer(key: str, choice: str, *, keep: bool = True) -> None:
    """Without `keep`, the choice lasts only as long as the program runs."""
    if keep:
        _for_now.pop(key, None)
        settings().setValue(key, choice)
    else:
        _for_now[key] = choice


def language_for(choice: str, system_languages: list[str]) -> str:
    wanted = [choice, *(name.replace("_", "-").split("-")[0].lower() for name in system_languages)]
    return next((code for code in wanted if code in LANGUAGES), "en")


def apply_language(app: QApplication) -> None:
    """Set the language of our own texts, and of Qt's dialogs, context menus and calendars."""
    system = QLocale.system()
    code = language_for(preference("language"), system.uiLanguages())
    set_language(code)
    QLocale.setDefault(system if system.name().startswith(code) else QLocale(code))
    translator = app.findChild(QTranslator) or QTranslator(app)
    app.removeTranslator(translator)
    folder = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
    if code in _QT_CATALOGUES and translator.load(_QT_CATALOGUES[code], folder):
        app.installTranslator(translator)


def wants_dark(app: QApplication) -> bool:
    return _SCHEMES.get(preference("scheme"), app.styleHints().colorScheme()) == Qt.ColorScheme.Dark


def apply_scheme(app: QApplication) -> None:
    app.styleHints().setColorScheme(_SCHEMES.get(preference("scheme"), Qt.ColorScheme.Unknown))  # the title bar
    apply_theme(app, wants_dark(app))


def recent_files() -> list[Path]:
    return [Path(line) for line in str(settings().value("recent", "")).split("\n") if line]


def set_recent(path: Path, *, listed: bool = True) -> None:
    paths = [path] * listed + [other for other in recent_files() if other != path]
    settings().setValue("recent", "\n".join(map(str, paths[:_RECENT])))
