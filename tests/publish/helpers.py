"""Small notebooks, and what can be read back from their PDFs."""

import base64
import io
import re
import unicodedata

from nbformat import v4
from PIL import Image
from pypdf import PdfReader


def md(source, *tags, **fields):
    return v4.new_markdown_cell(source, metadata={"tags": list(tags)}, **fields)


def code(source, *tags, outputs=()):
    return v4.new_code_cell(source, metadata={"tags": list(tags)}, outputs=list(outputs))


def shown(data, **notes):
    return v4.new_output("display_data", data, metadata={"khachlib": notes})


def notebook(*cells, **metadata):
    return v4.new_notebook(cells=list(cells), metadata=metadata)


def png(width=40, height=30):
    data = io.BytesIO()
    Image.new("RGB", (width, height), "teal").save(data, "png")
    return base64.b64encode(data.getvalue()).decode()


def svg(label, width=500, height=250):
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {width} {height}"><rect width="{width}" height="{height}" fill="#ddd"/>'
        f'<text x="1" y="12" font-family="DejaVu Sans">{label}</text>'
        f'<text x="{width - 15}" y="{height - 2}" font-family="DejaVu Sans">z</text></svg>'
    )


def reader(pdf):
    return PdfReader(io.BytesIO(pdf))


def squeezed(text):
    """Without spaces, which a PDF does not keep, and with italic letters as plain ones."""
    return "".join(re.split(r"[\s\xad\u2060]", unicodedata.normalize("NFKC", text)))


def pages(pdf):
    return [squeezed(page.extract_text()) for page in reader(pdf).pages]


def text(pdf):
    return "".join(pages(pdf))


def runs(page):
    """Each run of text on a page, with the x and y of its start and the size of its type."""
    found = []

    def visit(words, cm, tm, font, size):
        if words.strip():
            x = tm[4] * cm[0] + tm[5] * cm[2] + cm[4]
            y = tm[4] * cm[1] + tm[5] * cm[3] + cm[5]
            found.append((squeezed(words), x, y, size * abs(tm[0] * cm[0])))

    page.extract_text(visitor_text=visit)
    return found


def assert_inside(pdf, margin=12):
    """No text starts off its page, or at the very edge."""
    for number, page in enumerate(reader(pdf).pages, 1):
        for words, x, y, _ in runs(page):
            assert margin < x < page.mediabox.width - margin, (number, words)
            assert margin < y < page.mediabox.height - margin, (number, words)
