from typing import Any

from django.core.management import CommandError
from django.core.management.commands import migrate
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from childmort.database.copies import copy_aside, sqlite_file
from childmort.database.schema import from_later_release, schema_lock
from childmort.database.sequences import last_ids, raise_last_ids


class Command(migrate.Command):
    help = "Brings the database up to date. An SQLite database is copied aside first."

    def handle(self, *args: Any, **options: Any) -> None:
        if options["plan"] or options["check_unapplied"] or options["prune"]:
            super().handle(*args, **options)
            return
        with schema_lock():
            loader = MigrationLoader(connection)
            applied = set(loader.applied_migrations)
            if from_later_release((key for key in applied if key[0] == "estimates"), loader):
                raise CommandError("A later release of childmort has used this database. Install that release again.")
            changes = bool(applied) and bool(options["app_label"] or set(loader.graph.nodes) - applied)
            if changes and (path := sqlite_file()):
                self.stderr.write(f"The database as it was is kept in {copy_aside(path, 'before-migration')}", str)
            # SQLite forgets them when a migration rebuilds a table.
            ids = last_ids(connection.introspection.django_table_names(only_existing=True)) if changes else {}
            super().handle(*args, **options)
            raise_last_ids(ids)
