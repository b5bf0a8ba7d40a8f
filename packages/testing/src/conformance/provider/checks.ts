// The rules judge by the money at the provider, and by whether UniBee's books agree with it.
// Every amount here is as UniBee writes it.
import { AssertionError } from "node:assert";
import { PaymentStatus } from "@unibee-kit/core";
import { configError, money, NO_DECIMALS } from "@unibee-kit/core/internal";
import type { Customer } from "./steps.ts";
import type { TestBed } from "./test-bed.ts";

export function fail(message: string): never {
  throw new AssertionError({ message });
}

export function check(condition: unknown, message: string): asserts condition {
  if (!condition) fail(message);
}

export async function balanceOf({ provider }: TestBed, customer: Customer): Promise<number> {
  const balance = await provider.balanceOf(customer.externalUserId, customer.currency);
  if (typeof balance !== "string" || !/^-?\d+(\.\d+)?$/.test(balance))
    throw configError(
      `balanceOf must give a decimal as text, such as "49.00". It gave ${balance}.`,
    );
  return Math.round(Number(balance) * (NO_DECIMALS.includes(customer.currency) ? 1 : 100));
}

/** What UniBee has booked as paid, less what it has booked as refunded. */
export async function bookedFor({ client }: TestBed, customer: Customer): Promise<number> {
  let booked = 0;
  for await (const { payment, user } of client.payments.list({ status: PaymentStatus.Paid })) {
    if (user?.externalUserId === customer.externalUserId)
      booked += payment.totalAmount - (payment.refundAmount ?? 0);
  }
  return booked;
}

/** `advice` says what the handlers must do for the provider to hold the right amount. */
export async function checkBalance(
  bed: TestBed,
  customer: Customer,
  expected: number,
  advice: string,
): Promise<void> {
  const balance = await balanceOf(bed, customer);
  if (balance === expected) return;
  const shown = (amount: number) => money({ amount, currency: customer.currency });
  const isScaled = balance === expected * 100 || balance * 100 === expected;
  const fix = isScaled
    ? "Give the provider amountDecimal if it takes decimals, or amount if it takes minor units, and never scale either."
    : advice;
  fail(`The provider holds ${shown(balance)}, and should hold ${shown(expected)}. ${fix}`);
}

/** `advice` says what the handlers must do for UniBee to hear what the provider has done. */
export async function checkBooks(bed: TestBed, customer: Customer, advice: string): Promise<void> {
  const balance = await balanceOf(bed, customer);
  const booked = await bookedFor(bed, customer);
  const shown = (amount: number) => money({ amount, currency: customer.currency });
  check(
    booked === balance,
    `UniBee has booked ${shown(booked)}, but the provider holds ${shown(balance)}. ${advice}`,
  );
}

/** The provider holds this amount, and UniBee has booked it. */
export async function checkMoney(
  bed: TestBed,
  customer: Customer,
  expected: number,
  advice: string,
): Promise<void> {
  await checkBalance(bed, customer, expected, advice);
  await checkBooks(bed, customer, advice);
}
