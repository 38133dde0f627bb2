"""`python -m errok`."""

import os
import sys

if __name__ == "__main__":
    # `-m` puts the current folder first on the path, and no code in a user's folder may run.
    if sys.path[0] == os.getcwd() != os.path.dirname(os.path.dirname(__file__)):
        del sys.path[0]

    from errok.cli import main

    sys.exit(main())
