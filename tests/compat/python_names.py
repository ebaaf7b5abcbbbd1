"""Prints the public names of the Python package, with their arguments, one on each line."""

import dataclasses
import inspect
import typing

import farris
import farris.dask


def arguments(function):
    signature = inspect.signature(function)
    bare = [item.replace(annotation=item.empty) for item in signature.parameters.values()]
    return str(inspect.Signature(bare))


def describe_class(name, value):
    for base in value.__mro__[1:]:
        if base.__name__ in farris.__all__ or base.__module__ in ("builtins", "collections.abc"):
            yield f"{name} is {base.__name__}"
    if dataclasses.is_dataclass(value):
        yield from (f"{name}.{field.name}" for field in dataclasses.fields(value))
    for member in dir(value):
        owner = next(base for base in value.__mro__ if member in vars(base))
        found = getattr(value, member, None)
        is_special = member.startswith("__") or member == "_repr_svg_"
        if not owner.__module__.startswith("farris") or (member[0] == "_" and not is_special):
            continue
        if inspect.isfunction(found) or inspect.ismethod(found):
            if not (is_special and dataclasses.is_dataclass(value)):
                yield f"{name}.{member}{arguments(found)}"
        elif not is_special:
            yield f"{name}.{member}"


print(*[name for name in dir(farris) if name == "__version__"])
print(f"dask.read_files{arguments(farris.dask.read_files)}")
for option in typing.get_type_hints(farris._options.Options):
    print(f"option {option}")
for name in farris.__all__:
    value = getattr(farris, name)
    if inspect.isclass(value):
        print(*describe_class(name, value), sep="\n")
    elif callable(value):
        print(f"{name}{arguments(value)}")
