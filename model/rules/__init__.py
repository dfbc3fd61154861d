"""Private: the rules of a plan. Each that orders share is declared once, in a file of its own."""

__all__: list[str] = []
