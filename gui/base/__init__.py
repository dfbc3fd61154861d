"""Private: what every page uses: the document, background tasks, the theme and small widgets."""

__all__: list[str] = []
