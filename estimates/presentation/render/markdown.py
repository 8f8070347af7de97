"""The manual's pages, for reading inside the application."""

from functools import cache

from django.conf import settings
from markdown_it import MarkdownIt


@cache
def manual_pages() -> dict[str, str]:
    """Titles by file name."""
    paths = sorted(settings.MANUAL_DIR.glob("*.md"))
    return {path.name: path.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") for path in paths}


def markdown_as_html(text: str) -> str:
    html: str = MarkdownIt("commonmark", {"html": False}).enable("table").render(text)
    # What may scroll sideways must be reachable by keyboard.
    html = html.replace("<table>", '<div class="scroll" tabindex="0"><table>').replace("</table>", "</table></div>")
    return html.replace("<pre>", '<pre tabindex="0">')
