"""Which tables a backup holds, and their rows to and from plain values."""

import base64
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.migrations.loader import MigrationLoader

from childmort.database.schema import Migration

# Sessions and failed sign-ins are left out: they mean nothing on another day.
KEPT_APPS = ("auth", "estimates")

_Convert = Callable[[Any], Any]
_ENCODERS: dict[str, _Convert] = {
    "BinaryField": lambda value: base64.b64encode(value).decode(),
    "DateTimeField": datetime.isoformat,
    # Each field reads these back from its text.
    **dict.fromkeys(("DateField", "DecimalField", "TimeField", "UUIDField"), str),
}


def kept_models(loader: MigrationLoader, migrations: Iterable[Migration]) -> dict[str, type[models.Model]]:
    """By table, as they were after these migrations and not as they are in this release."""
    # With no nodes, Django would give the latest state.
    if not (nodes := [key for key in migrations if key in loader.graph.nodes]):
        return {}
    return {
        model._meta.db_table: model
        for model in loader.project_state(nodes).apps.get_models(include_auto_created=True)
        # Groups and permissions are not used.
        if model._meta.app_label == "estimates" or model._meta.label == "auth.User"
    }


def columns_of(model: type[models.Model]) -> dict[str, Any]:
    return {str(field.column): field for field in model._meta.concrete_fields}


def plain_rows(model: type[models.Model]) -> Iterator[list[Any]]:
    fields = list(columns_of(model).values())
    rows = model._base_manager.order_by("pk").values_list(*(field.attname for field in fields)).iterator()
    return _converted(rows, [_ENCODERS.get(field.get_internal_type()) for field in fields])


def insert_rows(model: type[models.Model], columns: list[str], rows: Iterable[list[Any]]) -> None:
    """Without model objects, which would take most of the time."""
    fields = columns_of(model)
    values = _converted(rows, [_decoder(fields[column]) for column in columns])
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in values:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(columns))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", values)  # type: ignore[arg-type]


def _decoder(field: Any) -> _Convert | None:
    kind, database = field.get_internal_type(), connections[DEFAULT_DB_ALIAS]
    if kind == "BinaryField":
        return base64.b64decode
    if kind == "JSONField" or kind in _ENCODERS:
        return lambda value: field.get_db_prep_save(field.to_python(value), database)
    return None


def _converted(rows: Iterable[Iterable[Any]], converters: list[_Convert | None]) -> Iterator[list[Any]]:
    needed = [(index, convert) for index, convert in enumerate(converters) if convert]
    for row in map(list, rows):
        for index, convert in needed:
            if row[index] is not None:
                row[index] = convert(row[index])
        yield row
