"""Private: scenarios, quotes, roll-forward and other daily tasks."""

__all__: list[str] = []
