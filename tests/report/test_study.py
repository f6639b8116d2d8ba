import json
import shutil

import pytest

import khachlib.allocation
from khachlib import InputError
from khachlib.commands import folder
from khachlib.report.options import Options
from khachlib.report.study import RECORD, Study
from tests.report.helpers import EXAMPLE, contents, save, study_of


@pytest.mark.parametrize("options", [{"deadline": 17}, {"time_limit": 1e-9}])
def test_a_saved_study_comes_back_without_solving(tmp_path, monkeypatch, options):
    study = study_of(EXAMPLE, engine="highs", **options)
    assert study.curve.complete == ("time_limit" not in options)
    save(study, tmp_path)
    monkeypatch.delattr(khachlib.allocation, "allocate")
    again = Study.load(tmp_path)
    assert (again.project, again.corner) == (study.project, study.corner)
    assert again.files() == study.files()


def test_a_changed_table_or_option_or_a_lost_curve_is_solved_again(tmp_path, data):
    save(study_of(data / "tables/two_jobs.csv"), tmp_path)
    record = json.loads((tmp_path / RECORD).read_text())
    (tmp_path / RECORD).write_text(json.dumps(record | {"options": {"deadline": 5}}))
    assert Study.load(tmp_path).plan.cost == pytest.approx(260)

    (tmp_path / RECORD).write_text(json.dumps(record))
    copy = tmp_path / record["file"]
    copy.write_text(copy.read_text().replace("alone,4,100", "alone,4,101"))
    assert Study.load(tmp_path).plan.cost == pytest.approx(271)

    shutil.copy(data / "tables/two_jobs.csv", copy)
    (tmp_path / "frontier.json").unlink()
    assert Study.load(tmp_path).plan.cost == pytest.approx(270)


@pytest.mark.parametrize("text", [None, "{", "[]", '{"file": "a.csv", "options": {"x": 1}}'])
def test_a_missing_or_damaged_record_is_named(tmp_path, text):
    if text is not None:
        (tmp_path / RECORD).write_text(text)
    with pytest.raises(InputError, match=RECORD):
        Study.load(tmp_path)


def test_options_are_recorded_as_they_would_be_typed():
    options = Options(weight=0.0, title='The "new" hall', ignore_precedence=True, sheet="Plan")
    assert options.as_typed() == (
        r'--weight 0 --title "The \"new\" hall" --ignore-precedence --sheet Plan'
    )


@pytest.mark.parametrize("error", [PermissionError, KeyboardInterrupt])
@pytest.mark.parametrize("moves", range(5))
def test_a_failure_at_any_move_leaves_the_folder_as_it_was(tmp_path, monkeypatch, error, moves):
    for name in ("a", "c", "mine"):
        (tmp_path / name).write_text(f"old {name}")
    before, calls, move = contents(tmp_path), iter(range(99)), type(tmp_path).replace

    def failing(path, target):
        if next(calls) == moves:
            raise error
        return move(path, target)

    monkeypatch.setattr(type(tmp_path), "replace", failing)
    files = dict.fromkeys("abc", b"new")
    with pytest.raises(error):
        folder.replace(tmp_path, files)
    assert contents(tmp_path) == before
    folder.replace(tmp_path, files)
    assert contents(tmp_path) == before | files


def test_a_removal_is_undone_with_the_rest(tmp_path):
    (tmp_path / "a").write_text("old")
    (tmp_path / ("b" * 253)).write_text("too long a name to be set aside")
    with pytest.raises(OSError, match="too long"):
        folder.replace(tmp_path, {"a": None, "b" * 253: b"new"})
    (tmp_path / ("b" * 253)).unlink()
    assert contents(tmp_path) == {"a": b"old"}
    folder.replace(tmp_path, {"a": None, "b": b"new"})
    assert contents(tmp_path) == {"b": b"new"}
