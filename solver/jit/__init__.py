"""Private: compiling the hot loops of each method, and keeping their machine code."""

__all__: list[str] = []
