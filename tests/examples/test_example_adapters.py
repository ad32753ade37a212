"""The examples, run as their README runs them: through the installed command."""

import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
BOOKPROOF = Path(sysconfig.get_path("scripts")) / "bookproof"
ADAPTERS = ["python/adapter.py", "javascript/adapter.mjs", "cpp/adapter.cpp"]
UNCLAIMED = ("core/stops#", "core/allocation#pro-rata", "core/allocation#customer-priority")
JSON_HEADER_PROBE = "#if !__has_include(<nlohmann/json.hpp>)\n#error\n#endif\n"


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def need(program, package):
    if shutil.which(program) is None:
        pytest.skip(f"needs the system package {package}")


def certify(engine, directory, out):
    options = ["--allow-partial", "--examples", "10", "--out", out, "--engine", engine]
    done = run(BOOKPROOF, "certify", "core", *options, cwd=directory)
    assert (out / "result.json").exists(), done.stderr
    return done, json.loads((out / "result.json").read_text())


def assert_conforms(engine, directory, out):
    doctor = run(BOOKPROOF, "doctor", "--engine", engine, cwd=directory)
    assert doctor.returncode == 0, doctor.stdout + doctor.stderr
    done, result = certify(engine, directory, out)
    assert (done.returncode, result["verdict"]) == (0, "partial"), done.stdout
    statuses = {clause["id"]: clause["status"] for clause in result["clauses"]}
    assert statuses == {
        clause: "not-claimed" if clause.startswith(UNCLAIMED) else "pass" for clause in statuses
    }
    assert "pass" in statuses.values()


@pytest.mark.parametrize(
    "engine", ["python:adapter:Adapter", f'"{sys.executable}" adapter.py'], ids=["import", "stdio"]
)
def test_python_conforms(engine, tmp_path):
    assert_conforms(engine, EXAMPLES / "python", tmp_path)


def test_javascript_conforms(tmp_path):
    need("node", "nodejs")
    assert_conforms("node adapter.mjs", EXAMPLES / "javascript", tmp_path)


def test_javascript_conforms_over_tcp(tmp_path):
    need("node", "nodejs")
    command = ["node", EXAMPLES / "javascript/adapter.mjs", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            target = server.stdout.readline().strip()
            assert target.startswith("tcp://127.0.0.1:")
            assert_conforms(target, tmp_path, tmp_path)
        finally:
            server.kill()


def test_cpp_conforms(tmp_path):
    need("g++", "g++")
    if run("g++", "-E", "-x", "c++", "-", input=JSON_HEADER_PROBE).returncode:
        pytest.skip("needs the system package nlohmann-json3-dev")
    source = EXAMPLES / "cpp/adapter.cpp"
    built = run("g++", "-std=c++20", "-Wall", "-Wextra", "-o", tmp_path / "adapter", source)
    assert (built.returncode, built.stderr) == (0, "")
    assert_conforms("./adapter", tmp_path, tmp_path)


@pytest.mark.parametrize("adapter", ADAPTERS)
def test_adapter_is_under_fifty_ordinary_lines(adapter):
    lines = (EXAMPLES / adapter).read_text().splitlines()
    assert len(lines) < 50
    assert max(map(len, lines)) <= 100


@pytest.mark.parametrize(
    ("right", "wrong", "clause"),
    [
        ("reverse=not order.is_buy", "reverse=order.is_buy", "core/matching#price-priority"),
        ("sorted(makers,", "sorted(makers[::-1],", "core/allocation#time-priority"),
        ("available < order.leaves", "available <= order.leaves", "core/fok#fills-in-full"),
    ],
)
def test_broken_book_fails_its_clause(right, wrong, clause, tmp_path):
    copy = shutil.copytree(EXAMPLES / "python", tmp_path / "python")
    source = (copy / "book.py").read_text()
    assert source.count(right) == 1
    (copy / "book.py").write_text(source.replace(right, wrong))
    done, result = certify("python:adapter:Adapter", copy, tmp_path / "out")
    assert (done.returncode, result["verdict"]) == (1, "failed")
    assert clause in {entry["id"] for entry in result["clauses"] if entry["status"] == "fail"}
