"""The versions of the program and of what it is made of, without loading any of it."""

import tomllib
from importlib import metadata

from ...resources import FOLDER


def version_of(distribution: str) -> str:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return "?"


def own_version() -> str:
    checkout = FOLDER.parent / "pyproject.toml"
    if checkout.exists():
        return str(tomllib.loads(checkout.read_text(encoding="utf-8"))["project"]["version"])
    return version_of("coilplan")
