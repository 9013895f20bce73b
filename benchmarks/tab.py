"""A browser tab without the browser: it speaks Streamlit's protocol, so thirty fit beside the server."""

import time
import uuid
from contextlib import ExitStack

import requests
from streamlit.proto.Alert_pb2 import Alert
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

_RUNS_AGAIN = ForwardMsg.FINISHED_EARLY_FOR_RERUN


class Tab:
    """One session. After a step, `elements` is what the page shows and `received` all that was sent."""

    def __init__(self, url, deadline):
        self._url, self._deadline = url, deadline
        self._open = ExitStack()
        self._http = self._open.enter_context(requests.Session())
        self._http.trust_env = False  # A proxy has no business on loopback.
        self._http.get(f"{url}/_stcore/health", timeout=self._left()).raise_for_status()
        connection = connect(
            f"{url.replace('http', 'ws')}/_stcore/stream",
            subprotocols=["streamlit"],
            origin=url,
            proxy=None,
            max_size=None,
            # A busy server answers a close late, and thirty full waits would outlast the time limit.
            max_queue=None,
            close_timeout=0.5,
            ping_interval=None,
            open_timeout=self._left(),
        )
        self._socket = self._open.enter_context(connection)
        self._session, self._page = "", ""
        self.elements, self.received = [], b""

    def close(self):
        self._open.close()

    def open(self, page="", query=""):
        self._page = page
        self._run(query=query)

    def type_number(self, label, value):
        self._run(WidgetState(id=self.element("number_input", label).id, double_value=value))

    def upload(self, name, content):
        request = BackMsg()
        request.file_urls_request.request_id = uuid.uuid4().hex
        request.file_urls_request.session_id = self._session
        request.file_urls_request.file_names.append(name)
        self._socket.send(request.SerializeToString())
        reply = next(message for message, _ in self._messages() if message.HasField("file_urls_response"))
        (urls,) = reply.file_urls_response.file_urls
        self._http.put(
            self._url + urls.upload_url,
            files={"file": (name, content)},
            headers={"X-Xsrftoken": self._http.cookies["_streamlit_xsrf"]},
            timeout=self._left(),
        ).raise_for_status()
        state = WidgetState(id=self.element("file_uploader").id)
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(content), file_id=urls.file_id, file_urls=urls
        )
        self._run(state)

    def element(self, kind, label=""):
        found = (getattr(element, kind) for element in self.elements if element.HasField(kind))
        return next(one for one in found if not label or one.label.startswith(label))

    @property
    def errors(self):
        """Tracebacks and error messages on the page; and having no chart is one too."""
        shown = [e.exception.message for e in self.elements if e.HasField("exception")]
        shown += [e.alert.body for e in self.elements if e.alert.format == Alert.ERROR]
        return shown or ["no chart"] * (not any(e.HasField("plotly_chart") for e in self.elements))

    def _run(self, *states, query=""):
        request = BackMsg()
        request.rerun_script.page_name = self._page
        request.rerun_script.query_string = query
        request.rerun_script.widget_states.widgets.extend(states)
        self._socket.send(request.SerializeToString())
        self.received = b""
        for message, raw in self._messages():
            self.received += raw
            if message.HasField("new_session"):
                self._session, self.elements = message.new_session.initialize.session_id, []
            elif message.delta.HasField("new_element"):
                self.elements.append(message.delta.new_element)
            elif message.HasField("page_not_found"):
                raise LookupError(f"There is no page {self._page!r}.")
            elif message.HasField("script_finished") and message.script_finished != _RUNS_AGAIN:
                return

    def _messages(self):
        while True:
            raw = self._socket.recv(timeout=self._left())
            yield ForwardMsg.FromString(raw), raw

    def _left(self):
        if (left := self._deadline - time.monotonic()) <= 0:
            raise TimeoutError("The time limit is up.")
        return left
