"""The build backend: maturin's, with the `proxpath` binary added to the wheel.

maturin builds either an extension or a binary. The command is the binary itself, so it starts as fast
as one from `cargo install`. The config settings `profile` and `features` go to Cargo, for both.
"""

import base64
import hashlib
import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

import maturin
from maturin import (  # noqa: F401
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

#: What the build of GMP and MPFR calls.
TOOLS = ["cc", "make", "m4", "diff"]

# Otherwise maturin would fetch a Rust of its own, out of the reach of the binary's build.
os.environ["MATURIN_NO_INSTALL_RUST"] = "1"
os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"


def build_wheel(
    wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None
) -> str:
    return _build(maturin.build_wheel, wheel_directory, config_settings)


def build_editable(
    wheel_directory: str, config_settings: Any = None, metadata_directory: Any = None
) -> str:
    return _build(maturin.build_editable, wheel_directory, config_settings)


def _build(build: Any, directory: str, settings: Any) -> str:
    _provide_tools()
    chosen = {"profile": "release", **(settings or {})}
    flags = [
        f"--{key}={chosen[key]}" for key in ["profile", "features"] if key in chosen
    ]
    binary = _binary(flags)
    arguments = [*flags, *maturin.get_maturin_pep517_args(settings)]
    name = build(directory, {"maturin.build-args": arguments})
    _add_script(Path(directory, name), binary)
    return name


def _provide_tools() -> None:
    """On Debian, unpacks any missing tool under target/tools, without root. Elsewhere, names it."""
    if all(map(shutil.which, TOOLS)):
        return
    show = "import json, os; print(json.dumps(dict(os.environ)))"
    command = ["sh", "scripts/with", "rust", "--", sys.executable, "-c", show]
    without_root = {**os.environ, "PROXPATH_NO_ROOT": "1"}
    try:
        printed = subprocess.check_output(command, env=without_root, text=True)
    except (OSError, subprocess.CalledProcessError):
        missing = ", ".join(tool for tool in TOOLS if not shutil.which(tool))
        sys.exit(f"proxpath builds GMP, which needs: {missing}. Install and try again.")
    os.environ.update(json.loads(printed.splitlines()[-1]))


def _binary(flags: list[str]) -> Path:
    # With the whole workspace, the library gets the features that it has in the extension, and is compiled once.
    command = ["cargo", "build", "--locked", "--workspace", "--bin=proxpath", *flags]
    command.append("--message-format=json-render-diagnostics")
    messages = map(json.loads, subprocess.check_output(command).splitlines())
    return next(Path(it["executable"]) for it in messages if it.get("executable"))


def _add_script(wheel: Path, binary: Path) -> None:
    """Puts the binary among the wheel's scripts, and in its RECORD."""
    stem = "-".join(wheel.name.split("-")[:2])
    script = zipfile.ZipInfo(f"{stem}.data/scripts/{binary.name}")
    script.external_attr, script.compress_type = 0o100755 << 16, zipfile.ZIP_DEFLATED
    contents = binary.read_bytes()
    digest = base64.urlsafe_b64encode(hashlib.sha256(contents).digest()).rstrip(b"=")
    line = b"%b,sha256=%b,%d\n" % (script.filename.encode(), digest, len(contents))
    with zipfile.ZipFile(wheel) as old:
        members = [(member, old.read(member)) for member in old.infolist()]
    with zipfile.ZipFile(wheel, "w") as new:
        new.writestr(script, contents)
        for member, data in members:
            is_record = member.filename == f"{stem}.dist-info/RECORD"
            new.writestr(member, line + data if is_record else data)
