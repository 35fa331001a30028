"""Close to a coincidence: saddles that |z| is too small to tell apart are taken as one mark, for the value alone.

The paths from such a cluster leave it straight, as if all its saddles were at its centre, and follow the true f from
outside it. By Cauchy's theorem that changes no sum, if the centre is its only end point or singular point of g. So the
contributions do not cancel, and the work does not depend on how close the points are.
"""

import cmath
import copy
import math
from typing import NamedTuple

from flint import acb

from hyperstokes.kinds.integral.landscape import DISC_SHARE, Landscape, Mark
from hyperstokes.kinds.integral.layout import LaidPath

TIGHT = 0.004  # a cluster's extent times its number of saddles, over the room round it: f' is then within 5% of a power
# Its extent, over the distance in which z f changes by 1. Where the points could not be traced apart, a sum that
# cancels by some dozens of digits is better than none.
UNSEEN, BARELY_SEEN = 0.2, 2.0


class Cluster(NamedTuple):
    members: tuple[int, ...]  # the first is the centre
    mark: Mark
    largest_z: float  # the modulus up to which it is one mark


def clusters_of(landscape: Landscape) -> list[Cluster]:
    """All that there are at some |z|; the largest first, and of those the tightest."""
    marks, found = landscape.marks, []
    for centre in range(len(marks)):
        members = [centre]
        for other in sorted(range(len(marks)), key=landscape.distances[centre].__getitem__):
            if other == centre:
                continue
            if marks[other].kind != "saddle" or marks[other].is_singular:
                break
            members.append(other)
            if cluster := _cluster(landscape, tuple(members)):
                found.append(cluster)
    return sorted(found, key=lambda cluster: (-len(cluster.members), -cluster.largest_z))


def _cluster(landscape: Landscape, members: tuple[int, ...]) -> Cluster | None:
    centre, distances = landscape.marks[members[0]], landscape.distances[members[0]]
    outside = [n for n in range(len(distances)) if n not in members]
    saddles, extent = sum(landscape.marks[n].order - 1 for n in members), distances[members[-1]]
    # The zeros and poles of f' outside it, with their orders.
    roots = [(n, landscape.marks[n].order - 1) for n in outside if n < len(landscape.marks)]
    roots += [(n, -point.order) for n, point in enumerate(landscape.singular[:-1], len(landscape.marks))]
    needed = extent * saddles / TIGHT
    room = min((distances[n] for n in outside), default=max(1, abs(centre.at), needed))
    if room < needed or any(members[0] in pair and not set(pair) <= set(members) for pair in landscape.crowded):
        return None
    if (rate := sum(abs(order) / distances[n] for n, order in roots)) * needed > 1:
        return None
    places = [*(mark.at for mark in landscape.marks), *(point.at for point in landscape.singular)]
    lead = landscape.slope.lead * math.prod((centre.at - places[n]) ** order for n, order in roots) / (saddles + 1)
    width, radius = cmath.exp(-cmath.log(lead) / (saddles + 1)), DISC_SHARE / max(rate, 1 / room)
    mark = centre._replace(radius=radius, order=saddles + 1, width=acb(width), is_cluster=True)
    is_crowded = any(set(pair) <= set(members) for pair in landscape.crowded)
    log_z = mark.order * math.log((BARELY_SEEN if is_crowded else UNSEEN) * abs(width) / extent)
    return Cluster(members, mark._replace(kind="saddle") if mark.kind == "pole" else mark, math.exp(min(log_z, 700)))


def unseen_at(clusters: list[Cluster], modulus: float) -> list[Cluster]:
    """Those that this |z| takes as one mark each."""
    chosen: list[Cluster] = []
    for cluster in clusters:
        if modulus <= cluster.largest_z and all(set(cluster.members).isdisjoint(own.members) for own in chosen):
            chosen.append(cluster)
    return chosen


def joined(layout: LaidPath, clusters: list[Cluster]) -> LaidPath:
    """The same path, in a landscape that has these for marks."""
    fine, landscape = layout.landscape, copy.copy(layout.landscape)
    centres = {cluster.members[0]: cluster.mark for cluster in clusters}
    absorbed = {n for cluster in clusters for n in cluster.members[1:]}
    kept = [n for n in range(len(fine.marks)) if n not in absorbed]
    landscape.marks = [centres.get(n, fine.marks[n]) for n in kept]
    landscape.crowded = [pair for pair in fine.crowded if absorbed.isdisjoint(pair)]
    ends = [end._replace(lift=end.lift and end.lift._replace(mark=kept.index(end.lift.mark))) for end in layout.ends]
    return layout._replace(landscape=landscape, ends=ends)
