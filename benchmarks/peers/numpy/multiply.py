"""multiply.py M N K REPEATS: times an M x K by K x N product, as src/benchmarks/kernels.ts does."""

import json
import sys
import time

import numpy

m, n, k, repeats = map(int, sys.argv[1:])
a = (numpy.arange(m * k) % 7 - 2.0).reshape(m, k)
b = (numpy.arange(k * n) % 5 - 1.0).reshape(k, n)
c = numpy.dot(a, b)
began = time.perf_counter()
for _ in range(repeats):
    numpy.dot(a, b, out=c)
print(json.dumps({"seconds": time.perf_counter() - began, "total": c.sum()}))
