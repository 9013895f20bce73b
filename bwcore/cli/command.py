"""What the commands share with their dispatcher: the type of its subparsers, and the exit statuses."""

import argparse
from typing import TypeAlias

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

UNUSABLE_INPUT = 2
# What a shell reports for a process ended by SIGINT or SIGPIPE.
INTERRUPTED = 130
PIPE_CLOSED = 141
