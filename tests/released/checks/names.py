"""Today's generator gives every public name that a release's gave."""

import json
import re
import subprocess
from pathlib import Path

from . import witness
from .programs import generated_sets
from .release import Failed, Files, Json, Problems, Release, artifacts, corpus, write
from .workspace import on_today


def missing(release: Release, check: str, built: list[Json], crate: str, modules: dict[str, Files]) -> Problems:
    """Compiles the program for `modules` against `crate`. rustc is called directly, so that `built` serves as it is."""
    skipped = tuple(f"{name}::" for name in release.skipped(check))
    lines = [("", line) for line in witness.PRELUDE.splitlines()]
    lines += [line for name, files in modules.items() for line in witness.program(crate, name, files)]
    lines = [(name, line) for name, line in lines if not f"{name}::".startswith(skipped)]
    source = write(release.work, {f"{crate}.rs": "\n".join(line for _, line in lines).encode()}) / f"{crate}.rs"

    command = ["rustc", "--edition=2024", "--crate-type=lib", "--crate-name=witness", "--emit=metadata", str(source)]
    command += ["--error-format=json", f"--out-dir={release.work}"]
    for name in ["eppgen", crate]:
        library = next(each for each in built if each["target"]["name"] == name and each["target"]["kind"] == ["lib"])
        file = next(Path(file) for file in library["filenames"] if file.endswith(".rmeta"))
        command += [f"--extern={name}={file}", f"-Ldependency={file.parent}"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)

    problems: dict[str, str] = {}
    for error in (json.loads(line) for line in done.stderr.splitlines() if line.startswith("{")):
        for place in re.findall(rf"{re.escape(source.name)}:(\d+):", error["rendered"])[:1]:
            problems.setdefault(lines[int(place) - 1][0], f"{error['message']} ({source}:{place})")
    if done.returncode and not problems:
        raise Failed(f"rustc failed on {source}:\n{done.stderr}")
    print(f"{len({name for name, _ in lines if name})} names in {len(modules)} runs of the generator")
    return list(problems.items())


def of_constructs(release: Release) -> Problems:
    # The release's crate of constructs runs today's generator on the release's schemas, with the release's settings.
    built = on_today(release).build("--workspace", "--bin=check-json")
    return missing(release, "names", built, "eppgen_constructs", release.constructs())


def of_corpus(release: Release) -> Problems:
    sets = generated_sets(release, sorted(folder.parent.name for folder in corpus().glob("*/schemas")))
    # The conformance command's own build.
    arguments = ["test", "--manifest-path=tests/conformance/Cargo.toml", "--locked", "--no-run", "--test=grammars"]
    built = artifacts(*arguments, env={"EPPGEN_CORPUS": str(corpus())})
    modules = {re.sub(r"\W", "_", name): files for name, files in sets.items()}
    return missing(release, "corpus-names", built, "eppgen_conformance", modules)
