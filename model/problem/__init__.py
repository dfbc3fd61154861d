"""Private: from rows to arrays: the meaning of blanks, rules on properties, and tolerance."""

__all__: list[str] = []
