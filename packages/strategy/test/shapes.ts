// The cast of the type tests.
import { defineError } from "@muster/result";
import type { AsyncStrategy, Strategy } from "../src/index.js";

export class TooHeavy extends defineError("TooHeavy", { message: "Too heavy" }) {}
export class Offline extends defineError("Offline", { message: "Offline" }) {}

export interface Weighed {
  kg: number;
}
export interface Addressed {
  country: string;
}
export type Order = Weighed & Addressed;

export declare const order: Order;
export declare const byWeight: Strategy<Weighed, number, TooHeavy>;
export declare const byCountry: Strategy<Addressed, string>;
export declare const carrier: AsyncStrategy<Addressed, bigint, Offline>;
