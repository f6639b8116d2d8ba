import sys

from khachlib.cli import main

sys.exit(main())
