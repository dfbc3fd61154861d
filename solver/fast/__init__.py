"""Private: the fast method, a Lagrangian decomposition by order."""

__all__: list[str] = []
