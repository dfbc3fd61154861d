"""Private: a solve from start to end, in its child process."""

__all__: list[str] = []
