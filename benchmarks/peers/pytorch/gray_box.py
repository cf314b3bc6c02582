"""Ipopt on an .nl model plus a gray-box network in PyTorch: `gray_box.py JOB.json` prints one JSON object.

The job is written by src/peers/solve-with-pytorch.ts. The network adds a variable y
for each output, the rows y - network(x) = 0, and the rows y >= floor.
"""

import ctypes
import json
import sys
import time
import traceback

import numpy as np
import torch
from network_derivatives import NetworkDerivatives
from torch_network import read_network

Doubles = ctypes.POINTER(ctypes.c_double)
Integers = ctypes.POINTER(ctypes.c_int)
PointCallback = ctypes.CFUNCTYPE(ctypes.c_int, Doubles, Doubles)
HessianCallback = ctypes.CFUNCTYPE(ctypes.c_int, Doubles, Doubles, Doubles)


class Extension(ctypes.Structure):
    """Mirrors the struct in ../ipopt/ampl-problem.hpp."""

    _fields_ = [
        *((name, ctypes.c_int) for name in ("variableCount", "rowCount", "jacobianCount", "hessianCount")),
        *((name, Doubles) for name in ("start", "rowLower", "rowUpper")),
        *((name, Integers) for name in ("jacobianRows", "jacobianColumns", "hessianRows", "hessianColumns")),
        ("values", PointCallback),
        ("jacobian", PointCallback),
        ("hessian", HessianCallback),
    ]


def c_array(kind, values):
    return (kind * len(values))(*values.tolist())


def callback(kind, sizes, function):
    """Hands the function NumPy views of its pointers. An exception cannot cross C, so it becomes a 0."""

    def wrapped(*pointers):
        try:
            function(*(np.ctypeslib.as_array(pointer, (size,)) for pointer, size in zip(pointers, sizes)))
            return 1
        except Exception:
            traceback.print_exc()
            return 0

    return kind(wrapped)


def differentiate(forward, inputs):
    """Returns the model's columns that feed the network, and its derivatives with respect to them."""
    varying = [(index, entry) for index, entry in enumerate(inputs) if "column" in entry]
    selection = np.zeros((len(varying), len(inputs)))
    for position, (index, entry) in enumerate(varying):
        selection[position, index] = entry["scale"]
    constants = np.array([entry.get("constant", 0) for entry in inputs], dtype=np.float64)
    columns = np.array([entry["column"] for _, entry in varying])
    return columns, NetworkDerivatives(forward, constants, selection)


def build_extension(job, columns, network):
    start = network.value(np.array(job["start"], dtype=np.float64)[columns])
    count, first = len(start), len(job["start"])
    rows = np.arange(count)
    dense_count = count * len(columns)
    jacobian_count = dense_count + 2 * count
    triangle = np.tril_indices(len(columns))

    def values(x, result):
        result[:count] = x[first:] - network.value(x[columns])
        result[count:] = x[first:]

    def jacobian(x, result):
        result[:dense_count] = -network.jacobian(x[columns]).ravel()
        result[dense_count:] = 1

    def hessian(x, multipliers, result):
        result[:] = network.hessian(x[columns], -multipliers[:count])[triangle]

    size = first + count
    return Extension(
        variableCount=count,
        rowCount=2 * count,
        jacobianCount=jacobian_count,
        hessianCount=len(triangle[0]),
        start=c_array(ctypes.c_double, start),
        rowLower=c_array(ctypes.c_double, np.repeat([0.0, job["floor"]], count)),
        rowUpper=c_array(ctypes.c_double, np.repeat([0.0, np.inf], count)),
        jacobianRows=c_array(ctypes.c_int, np.r_[np.repeat(rows, len(columns)), rows, count + rows]),
        jacobianColumns=c_array(ctypes.c_int, np.r_[np.tile(columns, count), first + rows, first + rows]),
        hessianRows=c_array(ctypes.c_int, columns[triangle[0]]),
        hessianColumns=c_array(ctypes.c_int, columns[triangle[1]]),
        values=callback(PointCallback, (size, 2 * count), values),
        jacobian=callback(PointCallback, (size, jacobian_count), jacobian),
        hessian=callback(HessianCallback, (size, count, len(triangle[0])), hessian),
    )


def main(job_path):
    with open(job_path, encoding="utf-8") as file:
        job = json.load(file)
    solve_nl = ctypes.CDLL(job["library"]).solveNl
    solve_nl.restype = ctypes.c_char_p

    began = time.perf_counter()
    forward = read_network(job["network"])
    loaded = time.perf_counter()
    extension = build_extension(job, *differentiate(forward, job["inputs"]))
    built = time.perf_counter()
    text = solve_nl(job["nl"].encode(), " ".join(job["options"]).encode(), ctypes.byref(extension))
    if text is None:
        sys.exit(2)

    result = json.loads(text)
    result["version"] += f" with PyTorch {torch.__version__}"
    result["seconds"]["read"] += loaded - began
    result["seconds"]["build"] += built - loaded
    print(json.dumps(result))


if __name__ == "__main__":
    main(sys.argv[1])
