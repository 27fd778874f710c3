"""Fails if the Python package has lost a name or changed a signature since a release.

Usage: python_names.py RELEASED_FOLDER CURRENT_FOLDER
"""

import sys

import griffe

released, current = (
    griffe.load("evenhue", search_paths=[folder], resolve_aliases=True, allow_inspection=False)
    for folder in sys.argv[1:]
)
# A type such as the list of methods may grow.
breakages = [
    breakage.explain()
    for breakage in griffe.find_breaking_changes(released, current)
    if breakage.kind is not griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE
]
# griffe takes `**options` to accept any name, but the package refuses those that it does not know.
for name, old in released.members.items():
    if old.is_public and old.is_function and name in current.members:
        lost = {it.name for it in old.parameters} - {it.name for it in current[name].parameters}
        breakages += [f"{name}({parameter}): Parameter was removed" for parameter in lost]
sys.exit("\n".join(breakages) or None)
