#!/usr/bin/env python3
"""Measures what eppgen costs to build, beside its peers. Takes a folder with many schemas, optionally."""

import json
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SIX = ["epp", "eppcom", "domain", "host", "rgp", "e164"]
TURNS = 3
SCHEMA = '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:long"><element name="a">{}</element></schema>'


def processor_time() -> float:
    used = os.times()
    return used.children_user + used.children_system


def timed(command: list[str], cwd: Path, target: Path, **env: str) -> tuple[float, str]:
    """Runs a command, and returns the processor seconds that it took and its output."""
    start = processor_time()
    variables = {**os.environ, "CARGO_TARGET_DIR": str(target), "CARGO_INCREMENTAL": "0", **env}
    done = subprocess.run(command, cwd=cwd, env=variables, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return processor_time() - start, done.stdout + done.stderr


def crate(work: Path, name: str, dependencies: str, source: str = "") -> Path:
    folder = work / name
    (folder / "src").mkdir(parents=True)
    manifest = f'[package]\nname = "{name}"\nversion = "0.0.0"\nedition = "2024"\n[dependencies]\n{dependencies}\n'
    (folder / "Cargo.toml").write_text(manifest)
    (folder / "src/lib.rs").write_text(source)
    timed(["cargo", "fetch"], folder, work)
    return folder


def code_lines(text: str) -> int:
    return sum(not line.lstrip().startswith("///") for line in text.splitlines())


def medians(turns: list[tuple[float, float]]) -> tuple[float, float, float]:
    """The median of our times, of the peer's, and of their ratios."""
    own, other = zip(*turns)
    return statistics.median(own), statistics.median(other), statistics.median(a / b for a, b in turns)


def rebuild(folder: Path, target: Path, profile: str) -> float:
    (folder / "src/lib.rs").touch()
    return timed(["cargo", "build", "-q", "--profile", profile], folder, target)[0]


def generated_code(work: Path, target: Path) -> None:
    """Compiles each generator's output for the same six schemas as a crate of its own."""
    modules = "".join(f'pub mod {name} {{ include!("{ROOT}/generated/{name}.rs"); }}\n' for name in SIX)
    schemas = ", ".join(f"&{name}::SCHEMA" for name in SIX)
    catalog = f"""pub fn catalog() -> &'static eppgen::Catalog {{
        static CATALOG: eppgen::Catalog = eppgen::__private::catalog_of(&[{schemas}], None);
        &CATALOG
    }}"""
    ours = crate(work, "ours", f'eppgen = {{ path = "{ROOT}", default-features = false }}', modules + catalog)

    peer = ROOT / "benches/xsd-parser-peer"
    messages = timed(["cargo", "check", "-q", "--message-format=json"], peer, target)[1].splitlines()
    scripts = [json.loads(line) for line in messages if '"build-script-executed"' in line and "xsd-parser-peer" in line]
    their_code = (Path(scripts[0]["out_dir"]) / "generated.rs").read_text()
    uses = 'regex = "1"\nxsd-parser-types = { version = "0.2.1", features = ["quick-xml"] }'
    theirs = crate(work, "theirs", uses, "#![allow(warnings)]\n" + their_code)

    lines = sum(code_lines((ROOT / f"generated/{name}.rs").read_text()) for name in SIX)
    print(f"generated lines apart from doc comments: eppgen {lines}, xsd-parser {code_lines(their_code)}")
    for profile in ["dev", "release"]:
        turns = [(rebuild(ours, target, profile), rebuild(theirs, target, profile)) for _ in range(1 + TURNS)]
        # The first turn builds the dependencies.
        own, other, ratio = medians(turns[1:])
        print(f"compiling them, {profile}: eppgen {own:.1f} s, xsd-parser {other:.1f} s, ratio {ratio:.2f}")


def cold_build(work: Path, folder: Path) -> tuple[float, int]:
    """The processor seconds of a debug build from nothing, and how many dependencies it compiles."""
    with tempfile.TemporaryDirectory(dir=work) as target:
        seconds, log = timed(["cargo", "build"], folder, Path(target))
    return seconds, log.count("Compiling") - 1


def cold_builds(work: Path) -> None:
    """Builds each client with all its dependencies."""
    ours = crate(work, "ours-cold", f'eppgen.path = "{ROOT}"')
    peer = 'instant-epp = { version = "=0.5.0", default-features = false, features = ["rustls-ring"] }'
    theirs = crate(work, "theirs-cold", peer)
    turns = [(cold_build(work, ours), cold_build(work, theirs)) for _ in range(TURNS)]
    own, other, ratio = medians([(own, other) for (own, _), (other, _) in turns])
    (_, own_crates), (_, other_crates) = turns[0]
    print(f"cold debug build: eppgen {own:.0f} s, {own_crates} crates; instant-epp {other:.0f} s, {other_crates} crates; ratio {ratio:.2f}")


def new_crate(work: Path, target: Path) -> None:
    """Builds a crate from `eppgen new` with all its dependencies, the generator's too."""
    folder, schema = work / "new", ROOT / "cli/tests/cli/locker/locker-1.0.xsd"
    timed(["cargo", "run", "-q", "-p", "eppgen-cli", "--", "new", str(folder), "--schema", str(schema)], ROOT, target)
    timed(["cargo", "fetch"], folder, work)
    turns = [cold_build(work, folder) for _ in range(TURNS)]
    print(f"cold build of a new crate: {statistics.median(seconds for seconds, _ in turns):.0f} s, {turns[0][1]} crates")


def generation(work: Path, target: Path, many: Path | None) -> None:
    consumer = ROOT / "examples/custom-extension"
    messages = timed(["cargo", "build", "-q", "--message-format=json"], consumer, target)[1].splitlines()
    artifacts = [json.loads(line) for line in messages if '"custom-build"' in line and "custom-extension" in line]
    script = artifacts[0]["filenames"][0]

    def generate(folder: Path) -> float:
        return statistics.median(timed([script], folder, target, OUT_DIR=tempfile.mkdtemp(dir=work))[0] for _ in range(5))

    again = "Compiling" in timed(["cargo", "build"], consumer, target)[1]
    print(f"one small extension, debug build.rs: {generate(consumer):.2f} s; a second build compiles {'again' if again else 'nothing'}")
    for count in [400, 4000]:
        folder = work / f"sequence-{count}"
        (folder / "schemas").mkdir(parents=True)
        elements = "".join(f'<element name="e{number}" type="token" minOccurs="0"/>' for number in range(count))
        (folder / "schemas/long.xsd").write_text(SCHEMA.format(f"<complexType><sequence>{elements}</sequence></complexType>"))
        print(f"a sequence of {count} optional elements: {generate(folder) / count * 1000:.2f} ms an element")
    if many is None:
        return
    # A growing share of the files, each with all that it imports.
    files = sorted(many.glob("*.xsd"))
    namespaces = {match[1]: file for file in files if (match := re.search(r'targetNamespace="([^"]+)"', file.read_text()))}
    for count in sorted({7, len(files) // 4, len(files) // 2, len(files)}):
        chosen = set(files[:count])
        while more := {namespaces[uri] for file in chosen for uri in re.findall(r'namespace="([^"]+)"', file.read_text()) if uri in namespaces} - chosen:
            chosen |= more
        folder = work / f"schemas-{count}"
        (folder / "schemas").mkdir(parents=True)
        for file in chosen:
            shutil.copyfile(file, folder / "schemas" / file.name)
        size, seconds = sum(file.stat().st_size for file in chosen) / 1000, generate(folder)
        print(f"{len(chosen)} schemas, {size:.0f} kB: {seconds:.2f} s, {seconds / size * 1000:.1f} ms a kB")


def main() -> None:
    target = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
    with tempfile.TemporaryDirectory() as work:
        generation(Path(work), target, Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else None)
        generated_code(Path(work), target)
        cold_builds(Path(work))
        new_crate(Path(work), target)


if __name__ == "__main__":
    main()
