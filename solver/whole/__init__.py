"""Private: the methods `direct` and `paper`, which hand the whole model to an engine."""

__all__: list[str] = []
