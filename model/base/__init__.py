"""Private: what all the rest uses: translation, files, problems in the input, and the largest sizes."""

__all__: list[str] = []
