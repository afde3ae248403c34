"""Fill an HTML template, with its style and script inside it."""

import hashlib
from base64 import b64encode
from collections.abc import Sequence
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from mmtrace.runtime.diagnostics import printable


def _shown(value: object) -> object:
    return printable(value) if type(value) is str else value


def _template(name: str) -> str:
    """`room/file` is among the templates of that room; a bare name is among those that all rooms share."""
    room, _, file = name.rpartition("/")
    folder = files("mmtrace.render") / room if room else files("mmtrace.render")
    return (folder / "templates" / file).read_text(encoding="utf-8")


_TEMPLATES = Environment(
    loader=FunctionLoader(_template),
    autoescape=True,
    finalize=_shown,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}


def page(name: str, parts: Sequence[str] = (), loads_data: bool = False, **values: object) -> str:
    """`name.html` of the room `name`, with the styles and scripts in `parts`; by default, with `name.css`.

    The page's security policy admits those alone, and with `loads_data` the scripts beside the page.
    """
    styles = [each for each in parts if each.endswith(".css")] or [f"{name}/{name}.css"]
    style, script = _inline(["page.css", *styles]), _inline([each for each in parts if each.endswith(".js")])
    security = "default-src 'none'; img-src 'self' file: data:; base-uri 'none'; form-action 'none'; "
    security += f"style-src {_digest(style)}; script-src {_digest(script)}" + " 'self' file:" * loads_data
    return _TEMPLATES.get_template(f"{name}/{name}.html").render(
        values, style=style, script=script, security=security
    )


def _inline(names: Sequence[str]) -> Markup:
    return Markup("\n".join(map(_template, names)))


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
