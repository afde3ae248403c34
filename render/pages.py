"""Fill an HTML template, with its style and script inside it."""

import hashlib
from base64 import b64encode
from collections.abc import Iterable, Sequence
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup

from mmtrace.render.fonts import font_style
from mmtrace.render.typesetting import Glyph
from mmtrace.runtime.diagnostics import printable


def _shown(value: object) -> object:
    return printable(value) if type(value) is str else value


def _template(name: str) -> str:
    """`site/site.css` is read from `render/site/templates/`, and `page.css` from `render/templates/`."""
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


def page(
    name: str,
    parts: Sequence[str] = (),
    loads_data: bool = False,
    glyphs: Iterable[tuple[str, Glyph]] = (),
    **values: object,
) -> str:
    """Fill the template `name/name.html` with `values`, and with the styles and scripts named in `parts`.

    Without a style in `parts`, it gets `name/name.css`. It also gets a font for `glyphs`, the pairs of a
    symbol and its glyph. The page's security policy lets the browser use no other style, font or script,
    except that `loads_data` allows the scripts that lie beside the page.
    """
    styles = [each for each in parts if each.endswith(".css")] or [f"{name}/{name}.css"]
    style = Markup(font_style(glyph for _, glyph in glyphs)) + _inline(["page.css", *styles])
    script = _inline([each for each in parts if each.endswith(".js")])
    security = "default-src 'none'; img-src 'self' file: data:; font-src data:; "
    security += "base-uri 'none'; form-action 'none'; "
    security += f"style-src {_digest(style)}; script-src {_digest(script)}"
    if loads_data:
        security += " 'self' file:"
    return _TEMPLATES.get_template(f"{name}/{name}.html").render(
        values, style=style, script=script, security=security
    )


def _inline(names: Sequence[str]) -> Markup:
    return Markup("\n".join(map(_template, names)))


def _digest(source: str) -> str:
    return f"'sha256-{b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"
