"""Private: every change that a gesture can make; roll-forward; scenarios."""

__all__: list[str] = []
