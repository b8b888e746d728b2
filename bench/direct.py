"""Prints SuperLU's median times for a first solve and for a later one, on the rows in standard input."""
import json
import sys
import timeit

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.linalg import splu

size, solves = map(int, sys.argv[1:])
data = sys.stdin.buffer.read()
row_start = np.frombuffer(data, np.int32, size + 1)
columns = np.frombuffer(data, np.int32, row_start[-1], row_start.nbytes)
values = np.frombuffer(data, np.float64, offset=row_start.nbytes + columns.nbytes)
matrix = csr_matrix((values, columns, row_start)).tocsc()
b = np.ones(size)


def factor():
    """These settings suit a mesh's matrix far better than the defaults."""
    return splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options={"SymmetricMode": True})


first = np.median(timeit.repeat(lambda: factor().solve(b), number=1, repeat=3))
factors = factor()
sweeps = np.median(timeit.repeat(lambda: factors.solve(b), number=1, repeat=solves))
print(json.dumps({"first": first, "sweeps": sweeps, "mean": factors.solve(b).mean()}))
