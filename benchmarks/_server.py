"""`childmort serve` on a free loopback port, with data that is thrown away.

with throwaway_site() as site:
    server = site.serve()
    urlopen(server.url + "health/")
"""

import os
import re
import secrets
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

ROOT = Path(__file__).resolve().parent.parent
_COMMAND = [sys.executable, str(ROOT / "manage.py")]


@dataclass
class Server:
    process: subprocess.Popen[str]
    # Ends with a slash.
    url: str = ""

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()
        if self.process.stdout:
            self.process.stdout.close()


@dataclass
class Site:
    folder: Path
    environment: dict[str, str]
    servers: list[Server] = field(default_factory=list)

    @property
    def log(self) -> Path:
        """What all its servers wrote to standard error."""
        return self.folder / "server.log"

    def serve(self) -> Server:
        """Returns when the server takes requests. Call it again for another process on the same data."""
        with self.log.open("a") as log:
            command = [*_COMMAND, "serve", "--port", "0", "--no-browser"]
            process = subprocess.Popen(command, env=self.environment, stdout=subprocess.PIPE, stderr=log, text=True)
        self.servers.append(server := Server(process))
        if not (found := re.search(r"http://\S+", process.stdout.readline() if process.stdout else "")):
            raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")
        server.url = found[0]
        return server

    def run(self, *arguments: str) -> str:
        """Another `childmort` command on the same data. Returns what it printed."""
        command = [*_COMMAND, *arguments]
        return subprocess.run(command, env=self.environment, check=True, stdout=subprocess.PIPE, text=True).stdout


@contextmanager
def throwaway_site() -> Iterator[Site]:
    """On SQLite; or, with DATABASE_URL set, in a new database on that PostgreSQL server."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("CHILDMORT_")}
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="childmort-benchmark-")))
        environment["CHILDMORT_DATA_DIR"] = str(folder / "data")
        if (url := environment.pop("DATABASE_URL", "")).startswith("postgres"):
            environment["DATABASE_URL"] = stack.enter_context(_new_database(url))
        site = Site(folder, environment)
        try:
            yield site
        finally:
            for server in site.servers:
                server.kill()


@contextmanager
def _new_database(url: str) -> Iterator[str]:
    import psycopg

    name = f"childmort_benchmark_{secrets.token_hex(4)}"
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        try:
            parts = urlsplit(url)
            yield f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"
        finally:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")
