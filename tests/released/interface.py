"""The public interface as data. `python tests/released/interface.py > FILE` records a release."""

import inspect
import json

import bop
from bop.dashboard.page import PAGES
from bop.viewer.settings import SETTINGS


def arguments(function):
    return [
        [name, each.kind.name, None if each.default is each.empty else repr(each.default)]
        for name, each in inspect.signature(function).parameters.items()
    ]


def interface():
    from bop.commands.arguments import parser_of_bop
    from bop.io.read import Options

    public = {name: getattr(bop, name) for name in bop.__all__}
    functions = {name: value for name, value in public.items() if inspect.isfunction(value)}
    members = {}
    for kind in (bop.Graph, bop.Result, bop.Explanation):
        names = {*vars(kind), *kind.__dataclass_fields__}
        members[kind.__name__] = sorted(name for name in names if name[0] != "_")
        functions[kind.__name__] = kind
        for name in members[kind.__name__]:
            if inspect.isfunction(value := getattr(kind, name, None)) or inspect.ismethod(value):
                functions[f"{kind.__name__}.{name}"] = value
    commands = parser_of_bop()._subparsers._group_actions[0].choices
    lists = {
        "names": sorted(public),
        **members,
        "reading keywords": sorted(Options.__annotations__),
        **{f"bop {name}": sorted(parser._option_string_actions) for name, parser in commands.items()},
        "pages": sorted(["", *(script.stem[2:] for script in list(PAGES.values())[1:])]),
        "link parameters": sorted(SETTINGS),
    }
    return {"lists": lists, "arguments": {name: arguments(value) for name, value in functions.items()}}


if __name__ == "__main__":
    parts = (
        f"{json.dumps(kind)}: {{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in part.items())
        for kind, part in interface().items()
    )
    print("{" + "\n},\n".join(parts) + "\n}}")
