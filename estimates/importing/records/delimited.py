"""Records in CSV, plain or gzipped."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from django.utils.translation import gettext as _

from ..refusal import Refusal
from .engine import Engine, Unreadable, exact_path, no_room
from .heading import read_heading
from .plan import Plan
from .source import READ, Source, create_cells

_BLOCK = 1 << 20
_COPIED = 0.4  # the progress once a file has been copied
_SPACES_ALONE = re.compile(r"\n[ \t]+$", re.MULTILINE)
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# The file is described in full: DuckDB's own guesses can pass over rows.
_FILE = """FROM read_csv(?, columns = {%s}, header = ?, delim = ?, quote = '"', escape = '"', auto_detect = false,
    strict_mode = true, hive_partitioning = false, compression = 'none')"""


class Delimited(Source):
    def __init__(self, path: Path, encoding: str | None, packed: bool) -> None:
        self.path, self.packed = path, packed
        with self._opened() as (_raw, file):
            start = file.read(_BLOCK)
        self.encodings = _encodings(start, encoding)
        for candidate in self.encodings:
            if (text := _decoded(start, candidate)) is not None:
                break
        else:
            raise _undecodable()
        self.encodings = self.encodings[self.encodings.index(candidate) :]
        self.heading = read_heading(text)
        super().__init__(path, self.heading.names)

    def decimal_mark(self, plan: Plan) -> str:
        return self.heading.decimal_mark(plan)

    def load(self, engine: Engine, plan: Plan, query: str) -> None:
        def read(path: Path, numbers: Collection[str] = ()) -> None:
            types = (f"c{at}: '{'DOUBLE' if name in numbers else 'VARCHAR'}'" for at, name in enumerate(self.names))
            parameters = [exact_path(path), path == self.path, self.heading.separator]
            engine.run(create_cells(_FILE % ", ".join(types), query), parameters, until=READ)

        if not self.packed and self.heading.lines == 1 and self.encodings[0] == "utf-8-sig":
            # The quickest way trusts the first records. Text among numbers further on, another encoding or
            # mixed line ends make it fail, and are met by the copy.
            with suppress(Unreadable):
                return read(self.path, self.heading.plain_numbers(plan))
        copy = engine.folder / "records.csv"
        used = next((encoding for encoding in self.encodings if self._copy(engine, encoding, copy)), None)
        if used is None:
            raise _undecodable()
        self.encoding_guessed = used == "cp1252" and not plan.encoding
        try:
            read(copy)
        except Unreadable as error:
            raise self._ragged(error.line) from None

    def _copy(self, engine: Engine, encoding: str, copy: Path) -> bool:
        """Write the records alone, unpacked, in UTF-8 with one kind of line end. False if they do not decode."""
        size = self.path.stat().st_size
        with self._opened() as (raw, file), suppress(UnicodeError), copy.open("w", encoding="utf-8", newline="") as out:
            with io.TextIOWrapper(file, encoding) as text:
                for _line in range(self.heading.lines):
                    text.readline()
                while block := text.read(_BLOCK) + text.readline(_BLOCK):
                    # Lines of spaces alone go, and so does the end-of-file mark of DOS.
                    out.write(_SPACES_ALONE.sub("\n", f"\n{block}".replace("\x1a", ""))[1:])
                    engine.watch.report(_COPIED * raw.tell() / size)
            return True
        return False

    @contextmanager
    def _opened(self) -> Iterator[tuple[BinaryIO, gzip.GzipFile | io.BufferedReader]]:
        try:
            with self.path.open("rb") as raw:
                yield raw, gzip.GzipFile(fileobj=raw) if self.packed else raw
                return
        except (EOFError, gzip.BadGzipFile, zlib.error):
            refusal = Refusal(_("This gzipped file is damaged or cut short."))
        except OSError:
            refusal = no_room()
        raise refusal

    def _ragged(self, line: int | None) -> Refusal:
        if line is None:
            return Refusal(_("The records cannot be read as CSV. Look for a quotation mark that is not closed."))
        message = _(
            "Line %(line)s is not a record with one value for each of the %(columns)s columns. Look there for a "
            "note, a stray separator or quotation mark, or a file cut short."
        )
        return Refusal(message % {"line": line + self.heading.lines, "columns": len(self.names)})


def _encodings(start: bytes, chosen: str | None) -> list[str]:
    """Those to try in turn: by the byte-order mark, the user's choice, or UTF-8 and then Windows-1252."""
    if marked := next((name for mark, name in _MARKS.items() if start.startswith(mark)), None):
        return [marked]
    if chosen:
        try:
            "".encode(chosen)
            return ["utf-8-sig" if codecs.lookup(chosen).name == "utf-8" else chosen]
        except (LookupError, ValueError):
            message = _("“%(name)s” is not an encoding. Examples are utf-8, windows-1252 and windows-1256.")
            raise Refusal(message % {"name": chosen}, "encoding") from None
    if b"\0" in start[:2]:
        return ["utf-16-le" if start[0] else "utf-16-be"]
    # A file that is partly UTF-8 would spell one area in two ways as Windows-1252.
    if not start.decode("utf-8", "ignore").isascii():
        return ["utf-8-sig"]
    return ["utf-8-sig", "cp1252"]


def _decoded(start: bytes, encoding: str) -> str | None:
    """The text with one kind of line end, though the bytes may stop within a character."""
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(start)
    except UnicodeError:
        return None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _undecodable() -> Refusal:
    message = _(
        "The file is not text in one known encoding. If it is CSV, name its encoding or save it as UTF-8. "
        "Parquet, SPSS (.sav) and Stata (.dta) files can also be read."
    )
    return Refusal(message, "encoding")
