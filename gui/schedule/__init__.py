"""Private: the schedule's page."""

__all__: list[str] = []
