"""Private: the rows as entered, and the schema that declares every sheet and column."""

__all__: list[str] = []
