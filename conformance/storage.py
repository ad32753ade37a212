"""Results on disk. A reader sees the old file or the new one, never half of either."""

import json
import os
from contextlib import suppress
from pathlib import Path

import msgspec

from bookproof.conformance.result import RESULT_FORMAT, Result
from bookproof.spec.errors import BadInput

RESULT_FILE = "result.json"


class _Header(msgspec.Struct):
    format: int


def write_atomically(path: Path, data: bytes) -> None:
    """Replace `path` with `data`, making its directory if need be."""
    draft = path.parent / f".{os.urandom(8).hex()}.tmp"
    try:
        if path.exists() and not path.is_file():
            raise BadInput(f"cannot write {path}: it is not a regular file")
        if path.parent.exists() and not path.parent.is_dir():
            raise BadInput(f"cannot write {path}: {path.parent} is not a directory")
        path.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def save_result(result: Result, path: Path) -> None:
    text = json.dumps(msgspec.to_builtins(result), indent=2, ensure_ascii=False)
    # A command line may hold bytes that are not UTF-8.
    write_atomically(result_file(path), f"{text}\n".encode(errors="replace"))


def load_result(path: Path) -> Result:
    """The result in `path`, which is the file or its directory."""
    path = result_file(path)
    try:
        data = path.read_bytes()
        version = msgspec.json.decode(data, type=_Header).format
        if version == RESULT_FORMAT:
            return msgspec.json.decode(data, type=Result)
    except OSError as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from None
    except (msgspec.DecodeError, UnicodeDecodeError, RecursionError) as error:
        cause = ascii(str(error)[:200])[1:-1]
        raise BadInput(f"{path} is damaged, or is not a Bookproof result: {cause}") from None
    advice = "; upgrade Bookproof" if version > RESULT_FORMAT else ""
    raise BadInput(f"{path} has format {version}, but this kit reads {RESULT_FORMAT}{advice}")


def result_file(path: Path) -> Path:
    return path / RESULT_FILE if os.path.isdir(path) else path


def check_writable(folder: Path) -> None:
    """Find out before a long run, not after it, that its result cannot be kept."""
    probe = folder / f".{os.urandom(8).hex()}.probe"
    try:
        write_atomically(probe, b"")
    except BadInput as error:
        raise BadInput(str(error).replace(str(probe), f"to {folder}")) from None
    probe.unlink()
