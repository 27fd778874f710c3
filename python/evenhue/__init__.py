"""Balanced hash families, and counts of patterns in graphs with an interval that can be trusted.

>>> import evenhue
>>> import networkx as nx
>>> evenhue.count(nx.karate_club_graph(), evenhue.path(5)).estimate
11032
>>> family = evenhue.Family.balanced(n=100, k=3, epsilon=0.25)
>>> family[:2].shape
(2, 100)
"""

from ._accumulator import Accumulator, RunningInterval
from ._answers import Answer, Interval, Share
from ._census import Census, EdgeOrbit, Orbit, Orbits, PatternCount
from ._family import Family, Verification
from ._features import features
from ._graph import Graph
from ._matches import Found, Listing, Match, Matches
from ._messages import Notice
from ._motifs import Motif, Motifs, motifs, shuffle
from ._native import VERSION
from ._pattern import MatchPattern, Pattern, cycle, match, path
from ._progress import Progress
from ._questions import census, count, find, list_copies, sample
from ._source import GraphInfo

__version__ = VERSION

# It stays out of `__all__`, so that a star import does not hide the builtin.
list = list_copies

__all__ = [
    "Accumulator",
    "Answer",
    "Census",
    "EdgeOrbit",
    "Family",
    "Found",
    "Graph",
    "GraphInfo",
    "Interval",
    "Listing",
    "Match",
    "MatchPattern",
    "Matches",
    "Motif",
    "Motifs",
    "Notice",
    "Orbit",
    "Orbits",
    "Pattern",
    "PatternCount",
    "Progress",
    "RunningInterval",
    "Share",
    "Verification",
    "census",
    "count",
    "cycle",
    "features",
    "find",
    "list_copies",
    "match",
    "motifs",
    "path",
    "sample",
    "shuffle",
]

# Pickles and tracebacks then give the public names, which stay when the private modules change.
for _name in __all__:
    globals()[_name].__module__ = __name__
