"""An ONNX network as a float64 PyTorch function."""

import os

import numpy as np
import onnx
import torch
from onnx import numpy_helper


def gemm(a, b, c=None, alpha=1.0, beta=1.0, transA=0, transB=0):
    a, b = a.T if transA else a, b.T if transB else b
    return alpha * (a @ b) if c is None else torch.addmm(c, a, b, alpha=alpha, beta=beta)


class Float32Pullback(torch.autograd.Function):
    """A product with constant weights: float64 for its value, and their float32 copy for every derivative."""

    @staticmethod
    def forward(context, batch, weights, narrow_weights):
        context.narrow_weights = narrow_weights
        return batch @ weights

    @staticmethod
    def backward(context, adjoint):
        # Batched sweeps make one product of `mm`, but would loop over `@`.
        return adjoint.float().mm(context.narrow_weights.T).double(), None, None


def gemm_with_float32_pullback(weights):
    narrow = weights.float()

    def apply(a, b, c=0.0, alpha=1.0, beta=1.0, transA=0, transB=0):
        operands = (b.T, narrow.T) if transB else (b, narrow)
        return alpha * Float32Pullback.apply(a.T if transA else a, *operands) + beta * c

    return apply


def convolve(image, weights, bias=None, *, auto_pad, strides, dilations, group, kernel_shape):
    padding = {b"SAME_UPPER": "same", b"VALID": "valid"}[auto_pad]
    return torch.nn.functional.conv2d(image, weights, bias, strides, padding, dilations, group)


def max_pool(image, *, kernel_shape, strides, pads, auto_pad):
    return torch.nn.functional.max_pool2d(image, kernel_shape, strides, pads[:2])


OPERATORS = {
    "Conv": convolve,
    "MaxPool": max_pool,
    "Relu": torch.relu,
    "Reshape": lambda value, shape: value.reshape(shape.long().tolist()),
    "Gemm": gemm,
    "MatMul": torch.matmul,
    "Add": torch.add,
    "Sub": torch.sub,
    "Mul": torch.mul,
    "Div": torch.div,
    "Tanh": torch.tanh,
    "Sigmoid": torch.sigmoid,
    "Softplus": torch.nn.functional.softplus,
    "Identity": lambda value: value,
}


def read_tensor(tensor, folder):
    if tensor.data_location == onnx.TensorProto.EXTERNAL:
        # Mapped, so that only the float64 copy of a large network takes up memory.
        place = {entry.key: entry.value for entry in tensor.external_data}
        array = np.memmap(
            os.path.join(folder, place["location"]),
            dtype=onnx.mapping.TENSOR_TYPE_TO_NP_TYPE[tensor.data_type],
            mode="r",
            offset=int(place.get("offset", 0)),
            shape=tuple(tensor.dims),
        )
    else:
        array = numpy_helper.to_array(tensor)
    return torch.from_numpy(np.array(array, dtype=np.float64))


def read_network(path, precision="float64", operators=OPERATORS):
    """Returns a function from a batch of inputs, one in each row, to a batch of outputs.

    `precision` is that of the derivatives through dense layers.
    """
    graph = onnx.load(path, load_external_data=False).graph
    folder = os.path.dirname(path)
    constants = {tensor.name: read_tensor(tensor, folder) for tensor in graph.initializer}
    steps = []
    for node in graph.node:
        attributes = {entry.name: onnx.helper.get_attribute_value(entry) for entry in node.attribute}
        if node.op_type == "Constant":
            constants[node.output[0]] = read_tensor(attributes["value"], folder)
        else:
            is_narrowed = precision == "float32" and node.op_type == "Gemm" and node.input[1] in constants
            operator = gemm_with_float32_pullback(constants[node.input[1]]) if is_narrowed else operators[node.op_type]
            steps.append((operator, list(node.input), attributes, node.output[0]))
    source = next(entry.name for entry in graph.input if entry.name not in constants)
    target = graph.output[0].name

    def forward(batch):
        values = {**constants, source: batch}
        for operator, inputs, attributes, output in steps:
            values[output] = operator(*(values[name] for name in inputs), **attributes)
        return values[target]

    return forward
