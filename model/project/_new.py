"""What a new project starts with."""

from ._project import Settings

# Real coils never add up to their order. Without a tolerance, the last kilograms would be bought, rolled and late.
NEW_SETTINGS = Settings(tolerance=5.0)
