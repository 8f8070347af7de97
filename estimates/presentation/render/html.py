"""The rows of a table as HTML. A template takes too long over a thousand cells."""

from html import escape

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from estimates.presentation.blocks import Row, Table

from .layout import Layout


def table_body(table: Table, layout: Layout) -> SafeString:
    tags = ['<td class="text">' if column.kind == "text" else "<td>" for column in layout.columns]
    html = []
    for index, (row, texts) in enumerate(zip(table.rows, layout.cells, strict=True)):
        steps_id = f"{table.key}-steps-{index}"
        classes = " ".join(name for name, on in (("muted", row.muted), ("ruled", row.ruled and index)) if on)
        cells = "".join(f"{tag}{escape(text)}</td>" for tag, text in zip(tags[1:], texts[1:], strict=True))
        html.append(f'<tr class="{classes}"><th scope="row">{_head(row, escape(texts[0]), steps_id)}</th>{cells}</tr>')
        if row.steps:
            context = {"id": steps_id, "span": len(tags), "steps": row.steps}
            html.append(render_to_string("blocks/steps.html", context))
    return mark_safe("\n".join(html))


def _head(row: Row, text: str, steps_id: str) -> str:
    if row.steps:
        return f'<a class="opener" href="#{escape(steps_id)}">{text}</a>'
    return f'<a href="{escape(row.link)}">{text}</a>' if row.link else text
