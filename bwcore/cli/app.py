"""`bwcore app`: serve the pages."""

import argparse
import errno
import os
import runpy
import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path

from bwcore.cli.command import Subparsers
from bwcore.common import internals
from bwcore.common.resources import APP_SCRIPT, OPENING_FILE
from bwcore.errors import DataError

_USUAL_PORTS = range(8501, 8601)
_EVERY_INTERFACE = ("0.0.0.0", "::")


def add_parser(subparsers: Subparsers) -> None:
    parser = subparsers.add_parser(
        "app", help="open the explorer in a browser", description="Serve the explorer."
    )
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a data file to open with")
    parser.add_argument("--port", type=int, metavar="N", help="default: the first free one from 8501")
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="H",
        help="the address to listen on (default: 127.0.0.1, this machine only); whoever reaches it sees FILE",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(args: argparse.Namespace) -> int:
    port = _free_port(args.host, args.port)
    os.environ.pop(OPENING_FILE, None)
    if args.file:
        _check_readable(args.file)
        os.environ[OPENING_FILE] = str(args.file.resolve())

    internals.stop_address_lookup()
    internals.hide_welcome()

    reachable = "localhost" if args.host in _EVERY_INTERFACE else args.host
    threading.Thread(target=_announce, args=(reachable, port, not args.no_browser), daemon=True).start()
    # The theme and the rest come from the .streamlit/config.toml beside the script.
    options = {
        "server.address": args.host,
        "server.port": port,
        "server.headless": "true",
        "server.fileWatcherType": "none",
        "browser.gatherUsageStats": "false",
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    sys.argv = ["streamlit", "run", str(APP_SCRIPT), *flags]
    # As `python -m streamlit` would, but in this process. It exits when the server stops.
    runpy.run_module("streamlit", run_name="__main__")
    return 0


def _check_readable(path: Path) -> None:
    from bwcore.io import AmbiguityError, read_table

    if path.exists() and not path.is_file():
        raise DataError(f"{path} is not a file.")
    try:
        _ = read_table(path).default_column
    except AmbiguityError:
        pass  # the page will ask
    except DataError as error:
        raise DataError(f"{path}: {error}") from error


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 1 <= wanted <= 65535:
        raise DataError(f"The port must lie between 1 and 65535; got {wanted}.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            socket.create_server((host, port), family=family).close()
        except OSError as error:
            if error.errno != errno.EADDRINUSE:
                raise DataError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from error
        else:
            return port
    raise DataError(f"Port {port} is in use. Choose another with --port.")


def _address(host: str, port: int) -> str:
    """Ask only once the server is up: by then Streamlit has read its files and variables."""
    import streamlit as st

    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    base = st.get_option("server.baseUrlPath").strip("/")
    return f"{scheme}://{f'[{host}]' if ':' in host else host}:{port}{f'/{base}/' if base else ''}"


def _announce(host: str, port: int, open_browser: bool) -> None:
    while True:
        try:
            socket.create_connection((host, port), timeout=1).close()
            break
        except OSError:
            time.sleep(0.1)
    url = _address(host, port)
    print(f"Bandwidth Explorer is at {url} (Ctrl+C stops it)", flush=True)
    if open_browser:
        webbrowser.open(url)
