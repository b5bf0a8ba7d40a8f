import * as z from "zod";
import type { Product } from "../../events/models/index.ts";
import { parseInput } from "../../input/validation.ts";
import { type List, rowsOf } from "../lists.ts";
import type { ListMethod } from "../methods.ts";
import { type PageInput, pageFields } from "../paging.ts";
import type { Send } from "../types.ts";

export interface Products {
  /** The default product is among them, with id 0. */
  list: ListMethod<PageInput, Product>;
}

const PRODUCTS: List<PageInput, Product> = {
  method: "POST",
  path: "product/list",
  field: "products",
  idOf: (product) => product.id,
  matches: () => true,
};

export function createProducts(send: Send): Products {
  const schema = z.strictObject(pageFields);
  return {
    list: (input = {}, options) =>
      rowsOf(send, PRODUCTS, parseInput("products.list", schema, input), options),
  };
}
