"""Where the bundle's programs start."""

import sys

from coilplan.main import main

sys.exit(main())
