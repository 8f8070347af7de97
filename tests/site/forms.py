"""Reading a page's forms, as a browser would send them."""

from dataclasses import dataclass, field
from html.parser import HTMLParser


@dataclass
class Form:
    method: str
    action: str
    fields: dict[str, list[str]] = field(default_factory=dict)


class _Reader(HTMLParser):
    def __init__(self):
        super().__init__()
        self.forms = []
        self.in_main = False

    def handle_starttag(self, tag, attributes):
        values = dict(attributes)
        self.in_main |= tag == "main"
        if self.in_main and tag == "form":
            self.forms.append(Form(values.get("method", "get"), values.get("action", "")))
        elif self.forms and tag == "input" and values.get("type") == "hidden":
            self.forms[-1].fields.setdefault(values["name"], []).append(values.get("value") or "")


def forms_of(response):
    """Those below the site's header, with their hidden fields."""
    reader = _Reader()
    reader.feed(response.text)
    return reader.forms
