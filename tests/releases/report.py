"""Printing the differences, by kind and by family of calls."""

from collections import Counter, defaultdict

from tests.releases.corrections import reason_for
from tests.releases.differences import ANSWERED, BREAKS, OLD_CRASH, difference

LONGEST_DETAIL = 240


def report(calls, then, now, version, examples):
    """Print how the answers differ from those of that version. Returns the count of breaks."""
    listed = {kind: defaultdict(list) for kind in (*BREAKS, OLD_CRASH)}
    others, corrected = Counter(), Counter()
    for call, old, new in zip(calls, then, now, strict=True):
        found = difference(call.function, old, new)
        if not found:
            others["The same answer" if old["table"] else "Refused by both"] += 1
        elif found.kind == ANSWERED:
            others[ANSWERED] += 1
        elif reason := reason_for(call, found, new, version):
            corrected[reason] += 1
        else:
            listed[found.kind][call.family].append((call.name, found.detail))

    for what, count in sorted(others.items()):
        print(f"{what}: {count:,}")
    print(f"Corrected on purpose: {corrected.total():,}")
    for reason, count in corrected.items():
        print(f"  {count:,}: {reason}")
    counts = {kind: _print_kind(kind, families, examples) for kind, families in listed.items()}
    return sum(counts[kind] for kind in BREAKS)


def _print_kind(kind, families, examples):
    count = sum(map(len, families.values()))
    print(f"\n{kind}: {count:,}")
    for family, found in families.items():
        print(f"  {family}: {len(found):,}")
        # Neighbours tend to share a cause, so the examples are spread over the family.
        for name, detail in found[:: max(1, len(found) // max(1, examples))][:examples]:
            print(f"    {name}\n      {' '.join(detail.split())[:LONGEST_DETAIL]}")
    return count
