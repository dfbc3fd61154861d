"""Private: the files that ship with the program."""

from pathlib import Path

__all__: list[str] = []

FOLDER = Path(__file__).parent
SAMPLE = FOLDER / "sample.xlsx"
