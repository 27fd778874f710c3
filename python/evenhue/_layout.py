"""Places the vertices of a small graph in the plane, the same way every time."""

import itertools
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Points: TypeAlias = NDArray[np.float64]
Pairs: TypeAlias = Sequence[tuple[int, int]]

_STARTS = 4
_ROUNDS = 120
# A vertex nearer than this to an edge seems to lie on it.
_CLEARANCE = 0.12
# This many inches of an edge show between two names.
_SHORTEST_EDGE = 0.15


def pattern(vertices: int, edges: Pairs) -> Points:
    """Points within the unit circle, with no vertex on another's edge."""
    points = _spread(_distances(vertices, edges))
    return points if _is_clear(points, edges) else _circle(vertices)


def ring(vertices: int, edges: Pairs) -> Points:
    """The corners of a regular polygon, which leave room for arrows, with few edges across it."""
    corners = _circle(vertices)
    if vertices == 4:
        corners = corners @ np.array([[1, 1], [-1, 1]]) / np.sqrt(2)
    corners -= (corners.max(axis=0) + corners.min(axis=0)) / 2
    corners *= (0.8 if vertices == 4 else 0.95) / np.abs(corners).max()

    def across(places: tuple[int, ...]) -> int:
        return sum((places[u] - places[v]) % vertices not in (1, vertices - 1) for u, v in edges)

    return corners[list(min(itertools.permutations(range(vertices)), key=across))]


def with_room(edges: Pairs, boxes: Points, least: float) -> tuple[Points, float]:
    """A pattern's points, and a unit of at `least` so many inches at which its names stay apart.

    `boxes` has each name's width and height in inches. Where the usual layout would need a large
    unit, as that of a long path does, the vertices stand on a circle.
    """
    vertices = len(boxes)
    pairs = np.triu_indices(vertices, 1)
    needed = ((boxes[:, None] + boxes) / 2 + _SHORTEST_EDGE)[pairs]

    def unit(points: Points) -> float:
        apart = np.maximum(np.abs(points[:, None] - points)[pairs], 1e-9)
        return float((needed / apart).min(axis=1).max(initial=least))

    usual = pattern(vertices, edges)
    points = min([usual, _circle(vertices)[_along(vertices, edges)]], key=unit)
    return points, unit(points)


def _along(vertices: int, edges: Pairs) -> NDArray[np.intp]:
    """Each vertex's place in a walk that starts at an end and goes on to a nearest vertex."""
    distances, places = _distances(vertices, edges), np.zeros(vertices, np.intp)
    at = int(distances.sum(axis=1).argmax())
    for place in range(vertices):
        places[at], distances[:, at] = place, np.inf
        at = int(distances[at].argmin())
    return places


def neighborhood(points: Points, vertices: int, others: Pairs) -> Points:
    """A pattern's `points`, and the other vertices in a ring, each near those that it joins."""
    inner = len(points)
    outer = vertices - inner
    if outer == 0:
        return points
    pull = np.zeros((outer, 2))
    for low, high in map(sorted, others):
        if low < inner <= high:
            pull[high - inner] += points[low]
    wished = np.arctan2(pull[:, 1], pull[:, 0])
    order = np.argsort(wished, kind="stable")
    even = 2 * np.pi * np.arange(outer) / outer
    # The turn of the ring that brings its places closest to those wished for.
    turn = np.angle(np.exp(1j * (wished[order] - even)).sum())
    angles = np.empty(outer)
    angles[order] = even + turn
    return np.vstack([points, 1.75 * np.column_stack([np.cos(angles), np.sin(angles)])])


def _circle(vertices: int) -> Points:
    angles = np.pi / 2 + 2 * np.pi * np.arange(vertices) / vertices
    return np.column_stack([np.cos(angles), np.sin(angles)])


def _distances(vertices: int, edges: Pairs) -> Points:
    distances = np.full((vertices, vertices), np.inf)
    np.fill_diagonal(distances, 0)
    for tail, head in edges:
        distances[tail, head] = distances[head, tail] = 1
    for middle in range(vertices):
        distances = np.minimum(distances, distances[:, [middle]] + distances[[middle]])
    return np.where(np.isfinite(distances), distances, distances[np.isfinite(distances)].max() + 1)


def _spread(distances: Points) -> Points:
    """Stress majorization: points about as far apart as they are in the graph."""
    vertices = len(distances)
    if vertices < 3:
        return _circle(vertices)[:, ::-1] * (vertices - 1)
    # Shortening the long distances bends a path, which uses the room better than a line.
    distances = distances**0.8
    weights = np.divide(1, distances**2, where=distances > 0, out=np.zeros_like(distances))
    inverse = np.linalg.pinv(np.diag(weights.sum(axis=1)) - weights)
    layouts = np.random.default_rng(0).normal(size=(_STARTS, vertices, 2))
    for _ in range(_ROUNDS):
        offsets = layouts[:, :, None] - layouts[:, None]
        lengths = np.maximum(np.linalg.norm(offsets, axis=-1), 1e-9)
        layouts = inverse @ ((weights * distances / lengths)[..., None] * offsets).sum(axis=2)
    points = layouts[(weights * (lengths - distances) ** 2).sum(axis=(1, 2)).argmin()]
    # The longest extent lies along the x axis.
    points = points @ np.linalg.svd(points - points.mean(axis=0))[2].T
    points -= (points.max(axis=0) + points.min(axis=0)) / 2
    return np.asarray(points / np.linalg.norm(points, axis=1).max())


def _is_clear(points: Points, edges: Pairs) -> bool:
    for tail, head in edges:
        along = points[head] - points[tail]
        offsets = np.delete(points, [tail, head], axis=0) - points[tail]
        shares = np.clip(offsets @ along / max(along @ along, 1e-9), 0, 1)
        if (np.linalg.norm(offsets - np.outer(shares, along), axis=1) < _CLEARANCE).any():
            return False
    return True
