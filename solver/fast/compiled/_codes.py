"""Numbers that the loops share with their callers. They are compiled in, so they stand in the folder that is hashed."""

# A family's day. On an OPEN day before another that is not CLOSED, it makes its minimum to keep going.
# On a BREAK day it need not, and starts up again.
CLOSED, OPEN, BREAK = 0, 1, 2
