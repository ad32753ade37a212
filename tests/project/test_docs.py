"""The docs describe what is here."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer.main

from bookproof.cli.main import app
from bookproof.proofs.theorems import all_theorems
from bookproof.spec.readings import READINGS

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", ROOT / "examples/README.md", *sorted(ROOT.glob("docs/**/*.md"))]
RULE_PAGES = "".join(page.read_text() for page in ROOT.glob("docs/rules/*.md"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^):#]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if str(page.relative_to(ROOT)) not in readme] == []


def test_the_rule_pages_list_every_theorem_and_reading():
    listed = set(re.findall(r"^[|-] `([\w-]+)`(?: \||$)", RULE_PAGES, re.MULTILINE))
    assert listed == {theorem.name for theorem in all_theorems()} | READINGS.keys()
    for reading in READINGS.values():
        assert all(f"`{name}` ({text})" in RULE_PAGES for name, text in reading.choices.items())


def test_the_reference_has_every_command_and_option():
    page = (ROOT / "docs/commands.md").read_text()
    for name, command in typer.main.get_command(app).commands.items():
        row = re.search(rf"^\| `{name}\b.*", page, re.MULTILINE)[0]
        section = page.partition(f"## {name}\n")[2].partition("\n## ")[0]
        flags = {flag for each in command.params for flag in each.opts if flag.startswith("--")}
        assert {flag for flag in flags if f"`{flag}" not in row + section} == set(), name


def test_the_tutorial_runs_and_shows_what_it_says(tmp_path):
    page = (ROOT / "docs/tutorial.md").read_text().replace("/tmp/", f"{tmp_path}/")
    _install, *blocks = re.findall(r"```sh\n(.*?)```", page, re.DOTALL)
    script = "".join(blocks).replace("# exits 1", "|| [ $? = 1 ]")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    done = subprocess.run(
        ["sh", "-ec", script], cwd=ROOT, env={**os.environ, "PATH": path}, capture_output=True
    )
    told = done.stdout.decode()
    assert done.returncode == 0, told
    assert re.findall(r"Verdict: (\w+)", told) == ["partial", "failed"]
    assert re.search(r"```text\n(.*?)  \.\.\.\n", page, re.DOTALL)[1] in told
