import os

import main  # noqa: F401 - makes the checkout importable as `coilplan`

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
