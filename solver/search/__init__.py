"""Private: what every method works on: options, the best plan and bound, and when to stop."""

__all__: list[str] = []
