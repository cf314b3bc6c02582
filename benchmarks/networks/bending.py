"""Makes a surrogate whose hidden units bend, and measures how much a network bends.

    bending.py make DISPATCHES.json TEACHER.onnx OUTPUT.onnx
    bending.py measure DISPATCHES.json NETWORK.onnx

DISPATCHES.json holds the simulated `rows`, and the `limits` of their first columns: the units' MW and Mvar.
"""

import json
import os
import sys

import onnx
import torch
from onnx import TensorProto, helper, numpy_helper

sys.path.insert(0, os.path.join(os.path.dirname(__file__), "../peers/pytorch"))
from torch_network import OPERATORS, read_network

DEPTH, WIDTH = 18, 2000
# The deviation of a unit's sum over the dispatches, as a layer's root mean square, and that of the units' means.
SPREAD, OFFSET = 0.7, 0.3
FITTED_ROWS, MEASURED_ROWS = 2000, 32
RIDGE_PENALTY = 2e-3


def draw_dispatches(path, count):
    """Each lies between a simulated dispatch and a corner of the units' limits, as optima do."""
    with open(path, encoding="utf-8") as file:
        dispatches = json.load(file)
    rows, limits = (torch.tensor(dispatches[key], dtype=torch.float64) for key in ("rows", "limits"))
    drawn = rows[torch.randint(len(rows), (count,))]
    corners = torch.where(torch.rand(count, len(limits)) < torch.rand(count, 1), limits[:, 1], limits[:, 0])
    drawn[:, : len(limits)].lerp_(corners, torch.rand(count, 1, dtype=torch.float64))
    return drawn


def mean_gradients(forward, inputs):
    """Of the mean output, at each row."""
    inputs = inputs.clone().requires_grad_()
    return torch.autograd.grad(forward(inputs).mean(1).sum(), inputs)[0]


def make(dispatches, teacher_path, output):
    """Random hidden layers, each scaled to use tanh's whole bend, and a ridge regression on the teacher's answers."""
    teacher = read_network(teacher_path)
    inputs = draw_dispatches(dispatches, FITTED_ROWS)
    targets = teacher(inputs)
    # The first layer looks most along the directions that matter to the teacher.
    _, strengths, directions = torch.linalg.svd(mean_gradients(teacher, inputs), full_matrices=False)
    guide = (strengths[:, None] * directions).float()

    layers, values = [], inputs.float()
    for depth in range(DEPTH):
        weights = torch.randn(WIDTH, values.shape[1])
        if depth == 0:
            weights = weights @ guide
        sums = values @ weights.T
        scale = SPREAD / sums.var(0).mean().sqrt()
        bias = OFFSET * torch.randn(WIDTH) - scale * sums.mean(0)
        layers.append((scale * weights, bias))
        values = torch.tanh(scale * sums + bias)

    mean = values.double().mean(0)
    centred = values.double() - mean
    gram = centred.T @ centred + RIDGE_PENALTY * FITTED_ROWS * torch.eye(WIDTH)
    weights = torch.linalg.solve(gram, centred.T @ targets).T
    layers.append((weights.float(), (targets.mean(0) - weights @ mean).float()))
    write_perceptron(layers, output)


def write_perceptron(layers, path):
    nodes, tensors, source = [], [], "dispatch"
    for depth, layer in enumerate(layers):
        names = [f"weights_{depth}", f"bias_{depth}"]
        tensors += [numpy_helper.from_array(part.numpy(), name) for part, name in zip(layer, names)]
        nodes.append(helper.make_node("Gemm", [source, *names], [f"sums_{depth}"], transB=1))
        source = f"units_{depth}"
        if depth < DEPTH:
            nodes.append(helper.make_node("Tanh", [f"sums_{depth}"], [source]))
    ends = [("dispatch", layers[0][0].shape[1]), (f"sums_{DEPTH}", len(layers[-1][1]))]
    first, last = (helper.make_tensor_value_info(name, TensorProto.FLOAT, ["batch", size]) for name, size in ends)
    graph = helper.make_graph(nodes, "bending", [first], [last], tensors)
    onnx.save(helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)]), f"{path}.part")
    os.replace(f"{path}.part", path)


def measure(dispatches, path):
    """Both figures are deviations over the dispatches, and both are 0 for an affine network."""
    slope_variances = []

    def recording_tanh(sums):
        units = torch.tanh(sums)
        slope_variances.append((1 - units.detach() ** 2).var(0).mean())
        return units

    forward = read_network(path, operators={**OPERATORS, "Tanh": recording_tanh})
    gradients = mean_gradients(forward, draw_dispatches(dispatches, MEASURED_ROWS))
    slopes = torch.stack(slope_variances).mean().sqrt()
    gradient = gradients.std(0).norm() / gradients.mean(0).norm()
    print(json.dumps({"slopes": slopes.item(), "gradient": gradient.item()}))


if __name__ == "__main__":
    torch.manual_seed(1)
    {"make": make, "measure": measure}[sys.argv[1]](*sys.argv[2:])
