"""Fill an HTML template, with its style and script inside it."""

import hashlib
from base64 import b64encode
from collections.abc import Sequence
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from mmtrace.verifier import printable


def _shown(value: object) -> object:
    return printable(value) if type(value) is str else value


_TEMPLATES = Environment(
    loader=PackageLoader("mmtrace.render"),
    autoescape=True,
    finalize=_shown,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}


def page(name: str, scripts: Sequence[str] = (), **values: object) -> str:
    """`name.html` with `name.css`. The page's security policy admits that style and these scripts alone."""
    style, script = _inline(["page.css", f"{name}.css"]), _inline(scripts)
    security = "default-src 'none'; img-src 'self' file: data:; base-uri 'none'; form-action 'none'; "
    security += f"style-src {_digest(style)}; script-src {_digest(script)}"
    return _TEMPLATES.get_template(f"{name}.html").render(
        values, style=style, script=script, security=security
    )


def _inline(names: Sequence[str]) -> Markup:
    folder = files("mmtrace.render") / "templates"
    return Markup("\n".join((folder / name).read_text(encoding="utf-8") for name in names))


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
