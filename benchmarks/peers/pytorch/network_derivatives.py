"""Values and derivatives of a network with respect to the inputs that vary."""

import numpy as np
import torch


class NetworkDerivatives:
    """One recorded forward pass at each point serves the value, the Jacobian and the Hessian.

    Batched reverse sweeps over that pass are faster than functorch's jacrev, jacfwd and hessian,
    which each repeat it.
    """

    def __init__(self, forward, constants, selection):
        """The network's input is constants + point @ selection."""
        self.forward = forward
        self.constants = torch.from_numpy(constants)[None]
        self.selection = torch.from_numpy(selection)
        self.point = self.outputs = None

    def value(self, point):
        if self.point is None or not np.array_equal(point, self.point.detach().numpy()):
            self.point = torch.tensor(point, requires_grad=True)
            self.outputs = self.forward(torch.addmm(self.constants, self.point[None], self.selection))[0]
        return self.outputs.detach().numpy()

    def jacobian(self, point):
        self.value(point)
        return self.differentiate(self.outputs)

    def hessian(self, point, weights):
        """The Hessian of weights · outputs."""
        self.value(point)
        (gradient,) = torch.autograd.grad(self.outputs, self.point, torch.tensor(weights), create_graph=True)
        return self.differentiate(gradient)

    def differentiate(self, vector):
        seeds = torch.eye(len(vector), dtype=torch.float64)
        (rows,) = torch.autograd.grad(vector, self.point, seeds, retain_graph=True, is_grads_batched=True)
        return rows.numpy()
