"""The `childmort` command."""

import os
import sys

from django.core.management import execute_from_command_line


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "childmort.settings"
    execute_from_command_line(["childmort", *sys.argv[1:]])
