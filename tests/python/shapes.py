"""A square from -1 to 1 in the plane z = 0, and a small camera's intrinsics."""
import numpy as np

VERTICES = [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]]
FACES = [[0, 1, 2], [0, 2, 3]]
UV = [[0, 0], [1, 0], [1, 1], [0, 1]]
K = [[50, 0, 23.5], [0, 50, 19.5], [0, 0, 1]]
SIZE = (48, 40)


def translation(x, y, z):
    matrix = np.eye(4)
    matrix[:3, 3] = x, y, z
    return matrix
