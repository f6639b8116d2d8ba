"""Notebook 9 makes a report only once the reader names a table, which nbval never does."""

from khachlib.publish import execute
from tests.course.notebooks import ROOT, printed, read


def run(table, folder):
    notebook = read(ROOT / "course" / "09_choosing_the_compromise.ipynb")
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    notebook.cells = [code[0], *(cell for cell in code if "if table" in cell.source)]
    for cell in notebook.cells:
        cell.source = cell.source.replace('table = ""', f"table = {table!r}")
    return execute(notebook, cwd=folder, name="09").cells


def test_a_plain_run_leaves_no_files(tmp_path):
    assert not any(cell.outputs for cell in run("", tmp_path))
    assert not list(tmp_path.iterdir())


def test_a_new_name_gives_a_template_a_slider_and_a_report(tmp_path):
    *_, look, report = run("my project.csv", tmp_path)
    assert "price of time" in printed(look)
    assert "Interactive figure" in look.outputs[-1].data["text/plain"]
    assert "my_report/report.pdf" in report.outputs[-1].data["text/markdown"]
    assert (tmp_path / "my_report" / "report.pdf").read_bytes().startswith(b"%PDF")


def test_a_faulty_table_is_kept_and_its_error_is_named(tmp_path):
    text = "operation,duration\nPaint,three\n"
    (tmp_path / "mine.csv").write_text(text)
    *_, look, _ = run("mine.csv", tmp_path)
    assert 'row 2, column "duration"' in printed(look)
    assert [path.read_text() for path in tmp_path.iterdir()] == [text]
