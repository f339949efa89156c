#!/usr/bin/env python3
"""Packs installed trees of a static jsv as archives, wheels and one npm package.

usage: pack.py VERSION OUTPUT NOTICES PROCESSOR=TREE...

Every member has the time SOURCE_DATE_EPOCH, no owner and one of two modes, and members are in a
fixed order. So the same trees always give the same bytes.
"""

import base64
import gzip
import hashlib
import io
import json
import os
import sys
import tarfile
import time
import zipfile
from pathlib import Path
from typing import NamedTuple

SUMMARY = "JSON Schema validator for the command line"
HERE = Path(__file__).parent
README = HERE.parent.parent / "README.md"
NPM_PROCESSORS = {"x86_64": "x64", "aarch64": "arm64"}
# A zip file cannot hold a time before 1980.
EPOCH = max(int(os.environ["SOURCE_DATE_EPOCH"]), 315532800)


class Member(NamedTuple):
    content: bytes
    is_program: bool = False

    @property
    def mode(self) -> int:
        return 0o755 if self.is_program else 0o644


Members = dict[str, Member]


def read_tree(tree: Path) -> Members:
    return {
        path.relative_to(tree).as_posix(): Member(path.read_bytes(), path.parent.name == "bin")
        for path in sorted(tree.rglob("*"))
        if path.is_file()
    }


def write_tar(path: Path, folder: str, members: Members) -> None:
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=tarfile.USTAR_FORMAT) as tar:
        for name, member in members.items():
            info = tarfile.TarInfo(f"{folder}/{name}")
            info.size, info.mode, info.mtime = len(member.content), member.mode, EPOCH
            tar.addfile(info, io.BytesIO(member.content))
    path.write_bytes(gzip.compress(packed.getvalue(), mtime=0))


def write_zip(path: Path, members: Members) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for name, member in members.items():
            info = zipfile.ZipInfo(name, time.gmtime(EPOCH)[:6])
            info.external_attr = (0o100000 | member.mode) << 16
            archive.writestr(info, member.content, zipfile.ZIP_DEFLATED)


def record_line(name: str, member: Member) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(member.content).digest()).rstrip(b"=")
    return f"{name},sha256={digest.decode()},{len(member.content)}\n"


def write_wheel(output: Path, version: str, processor: str, tree: Members, notices: Member) -> None:
    """pip puts a wheel's scripts on PATH as they are, so no Python runs when jsv does."""
    platforms = [f"{tag}_{processor}" for tag in ("manylinux_2_17", "manylinux2014", "musllinux_1_1")]
    data, info = f"jsv-{version}.data", f"jsv-{version}.dist-info"
    members = {
        f"{data}/scripts/jsv" if member.is_program else f"{data}/data/{name}": member
        for name, member in tree.items()
    }
    members[f"{info}/THIRD-PARTY-NOTICES.txt"] = notices
    members[f"{info}/METADATA"] = Member(
        f"Metadata-Version: 2.1\nName: jsv\nVersion: {version}\nSummary: {SUMMARY}\n"
        "Description-Content-Type: text/markdown\n\n".encode() + README.read_bytes()
    )
    tags = "".join(f"Tag: py3-none-{platform}\n" for platform in platforms)
    members[f"{info}/WHEEL"] = Member(
        f"Wheel-Version: 1.0\nGenerator: jsv\nRoot-Is-Purelib: false\n{tags}".encode()
    )
    record = "".join(record_line(name, member) for name, member in members.items())
    members[f"{info}/RECORD"] = Member(f"{record}{info}/RECORD,,\n".encode())
    write_zip(output / f"jsv-{version}-py3-none-{'.'.join(platforms)}.whl", members)


def write_npm(output: Path, version: str, trees: dict[str, Members], documents: Members) -> None:
    """One package holds every processor's jsv, so that installing it runs nothing."""
    any_tree = next(iter(trees.values()))
    pages = {name: member for name, member in any_tree.items() if name.startswith("share/man/")}
    manifest = {
        "name": "jsv",
        "version": version,
        "description": SUMMARY,
        "bin": {"jsv": "bin/jsv"},
        "man": list(pages),
        "os": ["linux"],
        "cpu": [NPM_PROCESSORS[processor] for processor in trees],
        "preferUnplugged": True,
    }
    members = {
        "package.json": Member(json.dumps(manifest, indent=2).encode() + b"\n"),
        "bin/jsv": Member((HERE / "npm-launcher").read_bytes(), True),
        **{f"bin/jsv-{processor}": tree["bin/jsv"] for processor, tree in trees.items()},
    }
    write_tar(output / f"jsv-{version}.tgz", "package", members | pages | documents)


def main() -> None:
    if len(sys.argv) < 5:
        sys.exit(__doc__)
    version, output, notices = sys.argv[1], Path(sys.argv[2]), Member(Path(sys.argv[3]).read_bytes())
    pairs = (word.split("=", 1) for word in sys.argv[4:])
    trees = {processor: read_tree(Path(tree)) for processor, tree in pairs}
    documents = {"README.md": Member(README.read_bytes()), "THIRD-PARTY-NOTICES.txt": notices}
    for processor, tree in trees.items():
        name = f"jsv-{version}-linux-{processor}"
        write_tar(output / f"{name}.tar.gz", name, tree | documents)
        write_wheel(output, version, processor, tree, notices)
    write_npm(output, version, trees, documents)


if __name__ == "__main__":
    main()
