"""The public functions, classes and methods, by their full names."""

import importlib
import inspect

from tests.released.surface import PACKAGES

_NAMES = {
    f"{package.__name__}.{name}": getattr(package, name)
    for package in (importlib.import_module(f"bwcore{suffix}") for suffix in PACKAGES)
    for name in package.__all__
}
FUNCTIONS = {name: thing for name, thing in _NAMES.items() if inspect.isfunction(thing)}
CLASSES = {name: thing for name, thing in _NAMES.items() if inspect.isclass(thing)}
METHODS = {
    f"{owner}.{name}": getattr(kind, name)
    for owner, kind in CLASSES.items()
    for name, member in vars(kind).items()
    if (inspect.isfunction(member) or isinstance(member, classmethod))
    and (name == "__call__" or not name.startswith("_"))
}
