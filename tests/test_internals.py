"""A Streamlit or Plotly internal that has gone costs its feature and no more. Nothing here uses a network."""

import json
import re
import sys
from types import SimpleNamespace
from unittest.mock import Mock

import plotly.graph_objects as go
import pytest
import streamlit
from streamlit import net_util
from streamlit.runtime import scriptrunner

import bwcore
from bwcore.common import internals
from tests.data import ROOT
from tests.ui.test_explorer_pages import arrive, data, run, said

INTERNAL = re.compile(
    r"(from|import) streamlit\.|from streamlit import|delta_generator|\b_validate\b|_fullLayout"
    r"|window\.Plotly|js-plotly|main-svg|data-(testid|variant|tag)|\.st[A-Z]|hideWelcome"
)


def test_internals_are_named_in_two_files_only():
    files = [ROOT / "app.py", *ROOT.glob("pages/*.py"), *ROOT.glob("bwcore/**/*.py")]
    files += ROOT.glob("bwcore/**/*.css")
    named = {path.name for path in files if INTERNAL.search(path.read_text(encoding="utf-8"))}
    assert named == {"internals.py", "streamlit.css"}


@pytest.fixture
def lookups(monkeypatch):
    """Mocks in place of both of Streamlit's look-ups: the real ones turn to outside hosts."""
    mocks = {"get_external_ip": Mock(), "get_internal_ip": Mock()}
    for name, mock in mocks.items():
        monkeypatch.setattr(net_util, name, mock)
    return mocks


def test_both_address_lookups_are_stopped(lookups, caplog):
    internals.stop_address_lookup()
    assert net_util.get_external_ip() is None and net_util.get_internal_ip() is None
    assert not any(mock.called for mock in lookups.values()) and not caplog.text


@pytest.mark.parametrize("gone", ["get_external_ip", "get_internal_ip", "module"])
def test_a_lookup_that_cannot_be_stopped_is_reported(monkeypatch, lookups, caplog, gone):
    if gone == "module":
        monkeypatch.delattr(streamlit, "net_util")
        monkeypatch.setitem(sys.modules, "streamlit.net_util", None)
    else:
        monkeypatch.delattr(net_util, gone)
    internals.stop_address_lookup()
    assert "outside service" in caplog.text


def test_sessions_that_cannot_be_ended_are_reported(monkeypatch, caplog):
    monkeypatch.setattr(streamlit.runtime, "get_instance", object)
    assert internals.end_expired_sessions() is None
    assert "until another leaves" in caplog.text


def test_an_upload_is_forgotten(monkeypatch, caplog):
    context = Mock(session_id="session")
    monkeypatch.setattr(scriptrunner, "get_script_run_ctx", lambda: context)
    assert internals.forget_upload("file") and not caplog.text
    context.uploaded_file_mgr.remove_file.assert_called_once_with("session", "file")


@pytest.mark.parametrize(
    "context",
    [None, object(), SimpleNamespace(session_id="", uploaded_file_mgr=SimpleNamespace(remove_file=len))],
)
def test_an_upload_that_cannot_be_forgotten_is_reported(monkeypatch, caplog, context):
    monkeypatch.setattr(scriptrunner, "get_script_run_ctx", lambda: context)
    assert not internals.forget_upload("file")
    assert "until its session ends" in caplog.text


@pytest.mark.parametrize("gone", [False, True])
def test_the_file_opens_either_way_and_the_visitor_is_told(monkeypatch, gone):
    app = arrive()
    if gone:
        monkeypatch.delattr(
            "streamlit.runtime.memory_uploaded_file_manager.MemoryUploadedFileManager.remove_file"
        )
    app.file_uploader[0].set_value(("mine.csv", b"size\n2.5\n3.1\n4.7\n", "text/csv"))
    assert data(run(app)).name == "mine.csv"
    assert ("server's memory" in said(app.caption)) == gone


def test_figures_are_the_same_without_the_switch_for_validation(monkeypatch):
    def drawn():
        return json.loads(bwcore.plot([1.0, 2.1, 2.5, 3.7, 4.0, 4.4, 7.2, 9.9]).to_json())

    real, usual = go.Figure, drawn()
    monkeypatch.setattr(go, "Figure", lambda spec: real(spec))
    assert drawn()["data"] == usual["data"]
    with internals.unvalidated(bare := SimpleNamespace()):
        assert not vars(bare)


def test_validation_is_skipped_only_while_asked():
    figure = internals.unvalidated_figure({"data": [{"type": "scatter", "opacity": 7}]})
    with internals.unvalidated(figure.layout):
        figure.layout.height = -1
    for part, name in ((figure.layout, "width"), (figure.data[0], "opacity")):
        with pytest.raises(ValueError, match=name):
            part[name] = -1
