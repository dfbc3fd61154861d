"""Private: the planner's own sheets, columns, formulas and looks, which a save puts back."""

__all__: list[str] = []
