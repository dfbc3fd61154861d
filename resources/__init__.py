"""Private: the files that ship with the program."""

from pathlib import Path

__all__: list[str] = []

FOLDER = Path(__file__).parent
SAMPLE = FOLDER / "sample.xlsx"


def sample_coils(language: str) -> Path:
    """The sample's stock as a synthetic coil list, with the names that the sample has in that language."""
    return FOLDER / f"sample-coils-{language}.xlsx"
