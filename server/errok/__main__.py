"""`python -m errok`."""

import sys

from errok.cli import main

if __name__ == "__main__":
    sys.exit(main())
