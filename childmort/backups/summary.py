from .archive import Manifest

_COUNTED = {"estimates_survey": "surveys", "estimates_series": "series", "auth_user": "accounts"}


def summary(manifest: Manifest) -> str:
    """Enough to see that it is the right database."""
    rows = {table.name: table.rows for table in manifest.tables}
    return ", ".join(f"{words}: {rows.get(table, 0)}" for table, words in _COUNTED.items())
