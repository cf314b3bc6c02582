import { matrixProduct } from "../../matrix-product.ts";
import { refuse } from "../../refusal.ts";
import { sizeOf } from "../../shape.ts";
import { constantTensor, type Tensor } from "../../tensor-algebra.ts";
import type { Operation } from "../definition.ts";

/** (x − offset)·scale */
export function lowerScaler({ algebra, inputs: [input], attributes }: Operation): Tensor {
  const [, features] = tableShape(input);
  const perFeature = (name: string, fallback: number): Tensor => {
    const values = attributes.numbers(name, [fallback]);
    if (values.length !== 1 && values.length !== features) {
      refuse(`${name} holds ${values.length} numbers, for ${features} features`);
    }
    return constantTensor([values.length], values);
  };
  const centered = algebra.subtract(asTable(input), perFeature("offset", 0));
  return { shape: input.shape, data: algebra.multiply(centered, perFeature("scale", 1)).data };
}

export function lowerLinearRegressor({ algebra, inputs: [input], attributes }: Operation): Tensor {
  attributes.choice("post_transform", ["NONE"], "NONE");
  const [, features] = tableShape(input);
  const targets = attributes.integer("targets", 1);
  const coefficients = attributes.numbers("coefficients", []);
  if (targets < 1 || coefficients.length !== targets * features) {
    refuse(`it holds ${coefficients.length} coefficients, for ${features} features and ${targets} targets`);
  }
  const product = matrixProduct(
    algebra,
    asTable(input),
    constantTensor([targets, features], coefficients),
    true,
  );
  const intercepts = attributes.numbers("intercepts", []);
  if (intercepts.length === 0) return product;
  if (intercepts.length !== targets)
    refuse(`it holds ${intercepts.length} intercepts, for ${targets} targets`);
  return algebra.add(product, constantTensor([targets], intercepts));
}

/** Joins the inputs' columns, each input cut or padded with zeros to its stated width. */
export function lowerFeatureVectorizer({ algebra, inputs, attributes }: Operation): Tensor {
  const shapes = inputs.map(tableShape);
  const widths = attributes.integers(
    "inputdimensions",
    shapes.map(([, features]) => features),
  );
  if (widths.length !== inputs.length || widths.some((width) => width < 1)) {
    refuse(`inputdimensions must be ${inputs.length} positive integers`);
  }
  const [[rows]] = shapes;
  if (shapes.some(([count]) => count !== rows)) refuse("its inputs differ in their number of rows");
  const tables = inputs.map((input, index) =>
    algebra.select(asTable(input), 1, widths[index], (column) => (column < shapes[index][1] ? column : -1)),
  );
  return algebra.concatenate(tables, 1);
}

/** Rows and features. A vector is one row. */
function tableShape({ shape }: Tensor): [number, number] {
  return shape.length < 2 ? [1, sizeOf(shape)] : [shape[0], sizeOf(shape.slice(1))];
}

function asTable(tensor: Tensor): Tensor {
  return { shape: tableShape(tensor), data: tensor.data };
}
