"""Private: parcels, their paths and the LP that mixes them, for the method `fast` and for quotes."""

__all__: list[str] = []
