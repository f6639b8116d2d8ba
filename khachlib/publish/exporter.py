"""The exporter behind `jupyter nbconvert --to khachlib-pdf`."""

from typing import Any

from nbconvert.exporters import Exporter, TemplateExporter
from nbformat import NotebookNode
from traitlets import Enum, default

from khachlib.publish.cells import numbered
from khachlib.publish.documents import to_pdf


class PDFExporter(Exporter):
    """Exports a notebook as a PDF, with no TeX: `jupyter nbconvert --to khachlib-pdf`.

    `--no-input` and nbconvert's other ways to leave out inputs, outputs and Markdown are honoured,
    and `--PDFExporter.style` chooses the look.
    """

    export_from_notebook = "PDF (khachlib)"
    output_mimetype = "application/pdf"

    style = Enum(("handout", "report", "slides"), "handout", help="The look of the pages.").tag(
        config=True
    )

    @default("file_extension")
    def _pdf_extension(self) -> str:
        return ".pdf"

    def from_notebook_node(  # type: ignore[override]
        self, nb: NotebookNode, resources: dict[str, Any] | None = None, **kw: Any
    ) -> tuple[bytes, dict[str, Any]]:
        """The PDF of `nb`, and nbconvert's resources."""
        notebook, resources = super().from_notebook_node(numbered(nb), resources, **kw)
        # `--no-input` and its kin are addressed to the exporters that use templates.
        asked = TemplateExporter(config=self.config)  # type: ignore[no-untyped-call]
        for cell in notebook.cells:
            left_out = {
                "remove-input": asked.exclude_input
                or cell.metadata.get("transient", {}).get("remove_source"),
                "remove-output": asked.exclude_output,
                "remove-cell": asked.exclude_code_cell
                if cell.cell_type == "code"
                else asked.exclude_markdown,
            }
            cell.metadata.tags = [*cell.metadata.get("tags", ()), *filter(left_out.get, left_out)]
        about = resources["metadata"]
        style: Any = self.style
        name = f"{about['name']}.ipynb"
        return to_pdf(notebook, style=style, name=name, folder=about.get("path") or "."), resources
