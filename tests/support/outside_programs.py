"""Finds the real tools that tests judge errok by."""

import os
import shutil

import pytest


def absent(reason):
    """Skip the test, or fail it under CI, where everything must be installed."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def require(program):
    """The path of an outside program."""
    return shutil.which(program) or absent(f"{program} is not installed")
