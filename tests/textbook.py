"""The methods of slices in plain NumPy, from the textbook equations. It shares nothing with the kernels.

The slope rises to the right, and the surface is a circle.
"""

import numpy as np
from scipy import optimize


def slices(ground, circle, gamma, water=None, ru=0.0, count=600):
    xc, yc, radius = circle

    def depth(x):
        return np.interp(x, *np.transpose(ground)) - (yc - np.sqrt(np.maximum(radius**2 - (x - xc) ** 2, 0)))

    fine = np.linspace(xc - radius, xc + radius, 400_001)
    edges = np.linspace(*fine[depth(fine) > 0][[0, -1]], count + 1)
    x, b = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    h, alpha = depth(x), np.arcsin((x - xc) / radius)
    base = yc - radius * np.cos(alpha)
    u = ru * gamma * h if water is None else 9.81 * np.maximum(np.interp(x, *np.transpose(water)) - base, 0)
    return b, alpha, gamma * b * h, u


def fellenius(b, alpha, w, u, c, tan_phi):
    length = b / np.cos(alpha)
    return np.sum(c * length + (w * np.cos(alpha) - u * length) * tan_phi) / np.sum(w * np.sin(alpha))


def _simplified(b, alpha, w, u, c, tan_phi, factor):
    fs = 2.0
    for _ in range(200):
        m_alpha = np.cos(alpha) + np.sin(alpha) * tan_phi / fs
        fs = np.sum(factor * (c * b + (w - u * b) * tan_phi) / m_alpha) / np.sum(factor * w * np.sin(alpha))
    return fs


def bishop(*given):
    return _simplified(*given, 1.0)


def janbu(b, alpha, *given):
    return _simplified(b, alpha, *given, 1 / np.cos(alpha))


def spencer(b, alpha, w, u, c, tan_phi):
    """Spencer (1967): sum Q = 0 and sum Q cos(alpha - theta) = 0."""

    def residuals(unknown):
        fs, theta = unknown
        length = b / np.cos(alpha)
        q = (c * length + (w * np.cos(alpha) - u * length) * tan_phi) / fs - w * np.sin(alpha)
        q = q / (np.cos(alpha - theta) + np.sin(alpha - theta) * tan_phi / fs)
        return q.sum(), q @ np.cos(alpha - theta)

    return optimize.fsolve(residuals, [bishop(b, alpha, w, u, c, tan_phi), 0.3])[0]


def morgenstern_price(b, alpha, w, u, c, tan_phi):
    """Each slice's two force equations solved for N and E, then sum S = sum W sin alpha."""
    shape, adhesion = (
        np.sin(np.pi * np.append(0, np.cumsum(b)) / b.sum()),
        (c - u * tan_phi) * b / np.cos(alpha),
    )

    def residuals(unknown):
        fs, ratio = unknown
        thrust = shear = 0.0
        for i, (sin, cos) in enumerate(zip(np.sin(alpha), np.cos(alpha), strict=True)):
            matrix = [[tan_phi * cos / fs - sin, -1], [cos + tan_phi * sin / fs, -ratio * shape[i + 1]]]
            known = [
                -thrust - adhesion[i] * cos / fs,
                w[i] - ratio * shape[i] * thrust - adhesion[i] * sin / fs,
            ]
            normal, thrust = np.linalg.solve(matrix, known)
            shear += (adhesion[i] + normal * tan_phi) / fs
        return thrust, shear - w @ np.sin(alpha)

    return optimize.fsolve(residuals, [bishop(b, alpha, w, u, c, tan_phi), 0.3])[0]
