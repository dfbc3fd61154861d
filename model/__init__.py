"""The plant, its orders and plans as plain data, with their rules and costs."""

__all__: list[str] = []
