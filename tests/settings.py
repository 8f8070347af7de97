"""The site's settings, with a data folder that is thrown away."""

import atexit
import os
import shutil
import tempfile

os.environ["CHILDMORT_DATA_DIR"] = tempfile.mkdtemp(prefix="childmort-tests-")
atexit.register(shutil.rmtree, os.environ["CHILDMORT_DATA_DIR"], ignore_errors=True)

from childmort.settings import *  # noqa: E402, F403
