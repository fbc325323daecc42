"""Listings that may only grow. One has a line for each subject, and under it an indented line for each fact."""

from .release import Problems

Listing = dict[str, set[str]]
# The traits of a type share a line.
TRAITS = "is "


def printed(listing: Listing) -> bytes:
    lines = []
    for subject, facts in sorted(listing.items()):
        traits = sorted(fact.removeprefix(TRAITS) for fact in facts if fact.startswith(TRAITS))
        others = sorted(fact for fact in facts if not fact.startswith(TRAITS))
        lines += [subject, *(f"  {fact}" for fact in others)]
        if traits:
            lines.append(f"  {TRAITS}{' + '.join(traits)}")
    return "".join(f"{line}\n" for line in lines).encode()


def parsed(text: str) -> Listing:
    listing: Listing = {}
    facts: set[str] = set()
    for line in text.splitlines():
        if line.startswith(f"  {TRAITS}"):
            facts.update(TRAITS + name for name in line.strip().removeprefix(TRAITS).split(" + "))
        elif line.startswith("  "):
            facts.add(line.strip())
        else:
            facts = listing.setdefault(line, set())
    return listing


def beyond(listing: Listing, other: Listing) -> Listing:
    """What `listing` has and `other` lacks."""
    rest = {subject: facts - other.get(subject, set()) for subject, facts in listing.items()}
    return {subject: facts for subject, facts in rest.items() if facts or subject not in other}


def gone(then: Listing, today: Listing) -> Problems:
    problems = []
    for subject, facts in beyond(then, today).items():
        if subject in today:
            problems += [(f"{subject}: {fact}", "was so in the release, and is not today") for fact in sorted(facts)]
        else:
            problems.append((subject, "is gone"))
    return problems
