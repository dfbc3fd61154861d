"""Finding plans, and answering a planner's questions about them."""

__all__: list[str] = []
