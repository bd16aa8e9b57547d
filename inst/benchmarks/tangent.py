"""The tangent step with SciPy, as nilearn computes it, for connectivity.R.

The arguments are a file of correlation matrices as doubles, their order and the
shrinkage. It prints its processor seconds, and writes the logarithms over them.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from scipy import linalg


def map_eigenvalues(function: Callable, matrix: np.ndarray) -> np.ndarray:
    values, vectors = linalg.eigh(matrix)
    return (vectors * function(values)) @ vectors.T


def tangent(stack: np.ndarray, shrinkage: float) -> np.ndarray:
    shrunk = (1 - shrinkage) * stack + shrinkage * np.eye(stack.shape[1])
    whitener = map_eigenvalues(lambda x: x**-0.5, shrunk.mean(axis=0))
    whitened = (whitener @ one @ whitener for one in shrunk)
    return np.array([map_eigenvalues(np.log, one) for one in whitened])


path, nodes = sys.argv[1], int(sys.argv[2])
correlations = np.fromfile(path).reshape(-1, nodes, nodes)
start = time.process_time()
logarithms = tangent(correlations, float(sys.argv[3]))
print(time.process_time() - start)
logarithms.tofile(path)
