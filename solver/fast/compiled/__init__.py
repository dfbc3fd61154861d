"""Private: the hot loops of the fast method, compiled by numba. Importing them is slow, so it is put off."""

__all__: list[str] = []
