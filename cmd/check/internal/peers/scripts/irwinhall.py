"""The Irwin-Hall distribution function in mpmath.

Prints the seconds taken, and then each result as a hexadecimal float.
Usage: irwinhall.py table N POINTS | irwinhall.py typed N X
"""
import sys
import time
from math import ceil, comb, factorial

from mpmath import fdot, mp, mpf


def table(n, points):
    """At 128 bits, from the nearer end, with the weights computed once."""
    mp.prec = 128
    weights = [mpf((-1) ** k * comb(n, k)) / factorial(n) for k in range(n + 1)]

    def lower(x):
        return fdot((weights[k], mpf(x - k) ** n) for k in range(ceil(x)))

    xs = (n * i / (points - 1) for i in range(points))
    return [float(lower(x) if 2 * x <= n else 1 - lower(n - x)) for x in xs]


def typed(n, x):
    """With enough bits for the cancellation, and binomials by ratio."""
    mp.prec = 64 + 6 * n // 10
    x, weight, total = mpf(x), 1, mpf(0)
    for k in range(ceil(x)):
        total += weight * (x - k) ** n
        weight = weight * (k - n) // (k + 1)
    return [float(total / mp.factorial(n))]


start = time.perf_counter()
job, n, last = sys.argv[1], int(sys.argv[2]), sys.argv[3]
results = table(n, int(last)) if job == "table" else typed(n, last)
print(time.perf_counter() - start)
print("\n".join(r.hex() for r in results))
