"""Runs Ipopt on an .nl model with further variables and rows that Python evaluates."""

import ctypes
import json
import sys
import time
import traceback

import numpy as np
import torch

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


def solve_job(read_network, build_extension, **extras):
    """Solves the job that the command line names, and prints one JSON object, with the extras.

    The job is written by src/peers/solve-with-pytorch.ts.
    """
    with open(sys.argv[1], encoding="utf-8") as file:
        job = json.load(file)
    solve_nl = ctypes.CDLL(job["library"]).solveNl
    solve_nl.restype = ctypes.c_char_p

    began = time.perf_counter()
    forward = read_network(job["network"], **({"precision": job["precision"]} if "precision" in job else {}))
    loaded = time.perf_counter()
    extension = build_extension(job, forward)
    built = time.perf_counter()
    text = solve_nl(job["nl"].encode(), " ".join(job["options"]).encode(), ctypes.byref(extension))
    if text is None:
        sys.exit(2)

    result = json.loads(text)
    result["version"] += f" with PyTorch {torch.__version__}"
    result["seconds"]["read"] += loaded - began
    result["seconds"]["build"] += built - loaded
    print(json.dumps({**result, **extras}))
