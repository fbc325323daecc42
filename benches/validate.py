#!/usr/bin/env python3
"""Times `eppgen validate --schema` beside xmllint. Takes the command, and folders that each have schemas/ and valid/."""

import itertools
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from xml.sax.saxutils import quoteattr

ROOT = Path(__file__).resolve().parent.parent
FRAMES = 10_000


def driver(schemas: Path, work: Path) -> Path:
    """One schema that imports a folder's, since xmllint takes only one."""
    files = {"http://www.w3.org/XML/1998/namespace": ROOT / "schemas/xml.xsd"}
    texts = {file: file.read_text(errors="replace") for file in sorted(schemas.glob("*.xsd"))}
    included = {name for text in texts.values() for name in re.findall(r'include\s+schemaLocation="([^"]+)"', text)}
    for file, text in texts.items():
        if (target := re.search(r"""targetNamespace=["']([^"']+)""", text)) and file.name not in included:
            files[target[1]] = file
    imports = "".join(f"<import namespace={quoteattr(uri)} schemaLocation={quoteattr(str(file))}/>" for uri, file in files.items())
    path = work / "all.xsd"
    path.write_text(f'<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:all">{imports}</schema>')
    return path


def accepts(command: list[str], work: Path) -> bool:
    return subprocess.run(command, cwd=work, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False).returncode == 0


def seconds(command: list[str], work: Path) -> float:
    start = time.perf_counter()
    if not accepts(command, work):
        sys.exit(f"{command[0]} refuses a frame")
    return time.perf_counter() - start


def compare(label: str, ours: list[str], theirs: list[str], work: Path, turns: int) -> None:
    """Prints the median of each one's times, and that of their ratios."""
    times = [(seconds(ours, work), seconds(theirs, work)) for _ in range(turns)]
    own, other = (statistics.median(column) * 1000 for column in zip(*times))
    ratio = statistics.median(a / b for a, b in times)
    print(f"{label}: eppgen {own:.0f} ms, xmllint {other:.0f} ms, ratio {ratio:.2f}", flush=True)


def measure(eppgen: str, folder: Path, work: Path) -> None:
    ours = [eppgen, "validate", "--schema", str(folder / "schemas")]
    theirs = ["xmllint", "--noout", "--nonet", "--schema", str(driver(folder / "schemas", work))]
    valid = sorted((folder / "valid").glob("*.xml"))
    names = [f"{number}.xml" for number in range(FRAMES)]
    for name, frame in zip(names, itertools.cycle(valid)):
        shutil.copyfile(frame, work / name)
    title = f"{folder.name}, {len(list((folder / 'schemas').glob('*.xsd')))} schemas"
    compare(f"{title}, one frame", ours + names[:1], theirs + names[:1], work, 21)
    compare(f"{title}, {FRAMES} frames", ours + names, theirs + names, work, 7)


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit("usage: validate.py EPPGEN FOLDER...")
    for folder in sys.argv[2:]:
        with tempfile.TemporaryDirectory() as work:
            measure(str(Path(sys.argv[1]).resolve()), Path(folder).resolve(), Path(work))


if __name__ == "__main__":
    main()
