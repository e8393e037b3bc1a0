"""The least Bishop FS of a hillside, by trying a great many circles. Slow, plain, and apart from Lereng's code.

A circle is a row (left, right, bulge): the x of its two ends on the ground, and its half angle as a share of
the greatest that leaves no overhang. It slides to the left.
"""

import numpy as np

SHORTEST = 0.1  # m from end to end
BULGES = (0.12, 0.3, 0.5, 0.75, 1.0)


def least_fs(hill):
    """`hill` has the attributes of `hillsides.Hillside`."""
    return min(_least_leftward(hill), _least_leftward(hill.mirrored()))


def _least_leftward(hill):
    circles = _lattice(hill)
    fs = np.concatenate([bishop(hill, part, 16) for part in np.array_split(circles, len(circles) // 2000 + 1)])
    rng = np.random.default_rng(0)
    rough = [_polish(hill, start, rng, 0.15, 8, 40) for start in _unlike_best(circles, fs, 30)]
    rough.sort(key=lambda circle: bishop(hill, circle[None], 200)[0])
    fine = [_polish(hill, start, rng, 0.06, 20, 120) for start in rough[:5]]
    return min((bishop(hill, circle[None], 2000)[0] for circle in fine), default=np.inf)


def _lattice(hill):
    """At each of many widths, circles from every vertex and from points a fifth of that width apart."""
    x = hill.ground[:, 0]
    rows = []
    for width in np.geomspace(0.5, x[-1] - x[0], 26):
        lefts = np.union1d(x, np.arange(x[0], x[-1], max(width / 5, 0.4)))
        rights = np.minimum(lefts + width, x[-1])
        loaded = np.zeros(len(lefts), dtype=bool)
        for load in hill.loads:
            loaded |= (lefts < load.end) & (rights > load.start)
        driven = loaded | (_level(hill.ground, rights) > _level(hill.ground, lefts))
        rows += [np.column_stack([lefts, rights, np.full(len(lefts), bulge)])[driven] for bulge in BULGES]
    return np.vstack(rows)


def _unlike_best(circles, fs, count):
    fs, best = fs.copy(), []
    while len(best) < count and np.isfinite(fs).any():
        circle = circles[fs.argmin()]
        best.append(circle)
        fs[np.abs(circles[:, :2] - circle[:2]).max(axis=1) < 0.2 * (circle[1] - circle[0])] = np.inf
    return best


def _polish(hill, circle, rng, spread, rounds, slices):
    """Move to the best of a shrinking cloud. Some of the cloud has its left end on a vertex."""
    x = hill.ground[:, 0]
    for size in np.geomspace(spread, spread / rounds**1.2, rounds):
        width = circle[1] - circle[0]
        moves = size * rng.standard_normal((70, 3)) * (rng.random((70, 3)) < 0.7)
        cloud = circle + moves * [width, width, 2]
        cloud[:12, 0] = x[np.abs(x - cloud[:12, :1]).argmin(axis=1)]
        cloud = np.vstack([circle, np.clip(cloud, [x[0], x[0], 0.005], [x[-1], x[-1], 1])])
        circle = cloud[bishop(hill, cloud, slices, check_vertices=True).argmin()]
    return circle


def _level(line, x):
    return np.interp(x, line[:, 0], line[:, 1])


def _area_under(line, x):
    """From the line's start to x."""
    totals = np.append(0, np.cumsum(np.diff(line[:, 0]) * (line[1:, 1] + line[:-1, 1]) / 2))
    i = np.clip(np.searchsorted(line[:, 0], x) - 1, 0, len(line) - 2)
    return totals[i] + (x - line[i, 0]) * (line[i, 1] + _level(line, x)) / 2


def bishop(hill, circles, slices, check_vertices=False):
    """Each circle's FS, or infinity if it is not a slip surface."""
    with np.errstate(all="ignore"):
        left, right, bulge = circles.T[:, :, None]
        low, high = _level(hill.ground, left), _level(hill.ground, right)
        chord, tilt = np.hypot(right - left, high - low), np.arctan2(high - low, right - left)
        half = bulge * (np.pi / 2 - np.abs(tilt))
        radius = chord / (2 * np.sin(half))
        xc, yc = left - radius * np.sin(tilt - half), low + radius * np.cos(tilt - half)
        angles = tilt + half * np.linspace(-1, 1, slices + 1)
        x, y = xc + radius * np.sin(angles), yc - radius * np.cos(angles)
        depth = _level(hill.ground, x) - y
        valid = (right > left)[:, 0] & (chord[:, 0] >= SHORTEST) & (y.min(axis=1) >= hill.bottom)
        valid &= (depth.min(axis=1) > -1e-6) & (depth.max(axis=1) >= hill.min_depth)
        if check_vertices or slices > 120:
            vx, vy = hill.ground[(hill.ground[:, 0] > left.min()) & (hill.ground[:, 0] < right.max())].T
            in_air = yc - np.sqrt(radius**2 - (vx - xc) ** 2) > vy + 1e-6
            valid &= ~(in_air & (vx > left) & (vx < right)).any(axis=1)
        fs = np.full(len(circles), np.inf)
        fs[valid] = _solve(hill, x[valid], y[valid])
    return fs


def _solve(hill, x, y):
    b, alpha = np.diff(x), np.arctan2(np.diff(y), np.diff(x))
    middle, base = (x[:, 1:] + x[:, :-1]) / 2, (y[:, 1:] + y[:, :-1]) / 2
    top = np.diff(_area_under(hill.ground, x)) / b
    above = hill.soils[0]
    weight = above.gamma * b * np.maximum(top - base, 0)
    c, phi = np.full_like(b, above.c), np.full_like(b, above.phi)
    for soil, line in zip(hill.soils[1:], hill.tops, strict=True):
        thickness = np.minimum(_level(line, middle), top) - base
        weight += (soil.gamma - above.gamma) * b * np.maximum(thickness, 0)
        c[thickness > 0], phi[thickness > 0], above = soil.c, soil.phi, soil
    for load in hill.loads:
        weight += load.pressure * np.diff(np.clip(x, load.start, load.end))
    u = 0 if hill.water is None else 9.81 * np.maximum(np.diff(_area_under(hill.water, x)) / b - base, 0)

    sin, cos, tan_phi = np.sin(alpha), np.cos(alpha), np.tan(np.radians(phi))
    driving = (weight * sin).sum(axis=1)

    def root(u, cut_off=False):
        """By bisection, between the F at which some m is zero and one that no slope here reaches."""
        strength = c * b + (weight - u * b) * tan_phi
        low, high = np.maximum((-tan_phi * sin / cos).max(axis=1), 0.01), np.full(len(x), 30.0)
        for _ in range(9 if b.shape[1] < 20 else 17):
            fs = np.sqrt(low * high)
            shear = strength / (fs[:, None] * cos + tan_phi * sin)
            shear = np.maximum(shear, c * b / cos / fs[:, None]) if cut_off else shear
            holds = shear.sum(axis=1) > driving
            low, high = np.where(holds, fs, low), np.where(holds, high, fs)
        return np.sqrt(low * high)

    fs = root(u)
    if hill.water is not None:  # The two floors of docs/methods.md.
        drained, cohesion_alone = root(0), (c * b / cos).sum(axis=1) / driving
        fs = np.maximum(fs, np.minimum(cohesion_alone, drained))
        fs = np.maximum(fs, np.minimum(0.972 * root(u, cut_off=True), 0.9 * drained))
    return np.where(driving > 1e-9, fs, np.inf)
