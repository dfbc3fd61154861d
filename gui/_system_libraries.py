"""What Qt needs from a Linux system. Qt itself aborts when one is missing, so this runs first and imports no Qt."""

import ctypes
import os
import shutil
import sys

from ..model.base._language import tr

# Each library with its package on Debian and Ubuntu, and on Fedora and Red Hat.
ALWAYS = {
    "libEGL.so.1": ("libegl1", "libglvnd-egl"),
    "libGL.so.1": ("libgl1", "libglvnd-glx"),
    "libX11.so.6": ("libx11-6", "libX11"),
    "libdbus-1.so.3": ("libdbus-1-3", "dbus-libs"),
    "libfontconfig.so.1": ("libfontconfig1", "fontconfig"),
    "libfreetype.so.6": ("libfreetype6", "freetype"),
    "libglib-2.0.so.0": ("libglib2.0-0", "glib2"),
    "libxkbcommon.so.0": ("libxkbcommon0", "libxkbcommon"),
}
FOR_X11 = {
    "libX11-xcb.so.1": ("libx11-xcb1", "libX11-xcb"),
    "libxcb-cursor.so.0": ("libxcb-cursor0", "xcb-util-cursor"),
    "libxcb-icccm.so.4": ("libxcb-icccm4", "xcb-util-wm"),
    "libxcb-image.so.0": ("libxcb-image0", "xcb-util-image"),
    "libxcb-keysyms.so.1": ("libxcb-keysyms1", "xcb-util-keysyms"),
    "libxcb-randr.so.0": ("libxcb-randr0", "libxcb"),
    "libxcb-render-util.so.0": ("libxcb-render-util0", "xcb-util-renderutil"),
    "libxcb-render.so.0": ("libxcb-render0", "libxcb"),
    "libxcb-shape.so.0": ("libxcb-shape0", "libxcb"),
    "libxcb-shm.so.0": ("libxcb-shm0", "libxcb"),
    "libxcb-sync.so.1": ("libxcb-sync1", "libxcb"),
    "libxcb-util.so.1": ("libxcb-util1", "xcb-util"),
    "libxcb-xfixes.so.0": ("libxcb-xfixes0", "libxcb"),
    "libxcb-xkb.so.1": ("libxcb-xkb1", "libxcb"),
    "libxkbcommon-x11.so.0": ("libxkbcommon-x11-0", "libxkbcommon-x11"),
}


def missing_packages() -> list[str]:
    """Those that the window needs and lacks, by the names that this system's package manager knows."""
    if not sys.platform.startswith("linux"):
        return []
    needed = ALWAYS | FOR_X11 if _platform() == "xcb" else ALWAYS
    column = 1 if _manager() == "dnf" else 0
    return sorted({packages[column] for library, packages in needed.items() if not _loads(library)})


def window_obstacle() -> str | None:
    """Why no window can open on this system, with the cure; None if one can."""
    if missing := missing_packages():
        return tr(
            "The window needs system libraries that are not installed. Install them with: {command}",
            command=f"sudo {_manager()} install {' '.join(missing)}",
        )
    if sys.platform.startswith("linux") and _platform() == "xcb" and not os.environ.get("DISPLAY"):
        return tr("There is no screen to open the window on. The commands solve, check, roll and quote need none.")
    return None


def _platform() -> str:
    return os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")


def _manager() -> str:
    return "dnf" if shutil.which("dnf") and not shutil.which("apt-get") else "apt-get"


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
