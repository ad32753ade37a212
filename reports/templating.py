"""The templates of the pages and the badge. Every value is escaped."""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined

from bookproof.reports.text import count


@cache
def environment() -> Environment:
    templates = Environment(
        loader=PackageLoader("bookproof.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    templates.filters["count"] = count
    return templates


def render_page(template: str, **values: object) -> str:
    """A page whose policy lets it use its own style and script, and load nothing."""
    style, script = _asset("page.css"), _asset("filter.js")
    policy = (
        f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; "
        "base-uri 'none'; form-action 'none'"
    )
    page = environment().get_template(template)
    return page.render(style=style, script=script, policy=policy, **values)


def _asset(name: str) -> str:
    return (files("bookproof.reports") / "templates" / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    return f"'sha256-{b64encode(sha256(text.encode()).digest()).decode()}'"
