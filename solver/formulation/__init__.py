"""Private: CBC and HiGHS behind one interface."""

__all__: list[str] = []
