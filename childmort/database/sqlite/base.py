"""Django's SQLite backend, which makes the data folder at the first connection and not before."""

from pathlib import Path
from typing import Any

from django.db.backends.sqlite3 import base

from childmort.data_folder import data_folder, make_data_folder


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: Any) -> Any:
        path = Path(self.settings_dict["NAME"])
        if path.parent == data_folder() and not path.exists():
            make_data_folder()
            # For its owner alone, even in a folder that others may read.
            path.touch(mode=0o600)
        return super().get_new_connection(conn_params)
