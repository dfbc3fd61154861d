"""Private: solver options, the worker thread and the live plot."""

__all__: list[str] = []
