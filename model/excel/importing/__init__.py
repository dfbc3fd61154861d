"""Private: taking orders and stock from a mill's lists."""

__all__: list[str] = []
