// Stands for your own sign-in and your users table. It asks for no password.
import { randomUUID } from "node:crypto";
import type { Request, Response } from "express";

export interface User {
  id: string;
  name: string;
  email: string;
  isOperator: boolean;
}

const byEmail = new Map<string, User>();
const sessions = new Map<string, User>();

export function signIn(response: Response, { name, email }: { name: string; email: string }) {
  // Every visitor is an operator here, so that you can see the dashboard.
  const user = byEmail.get(email) ?? { id: `u${byEmail.size + 1}`, name, email, isOperator: true };
  const session = randomUUID();
  byEmail.set(email, user);
  sessions.set(session, user);
  response.cookie("session", session, { httpOnly: true, sameSite: "lax" });
}

const sessionOf = (request: Request): string =>
  /(?:^|; )session=([\w-]+)/.exec(request.headers.cookie ?? "")?.[1] ?? "";

export function signOut(request: Request, response: Response) {
  sessions.delete(sessionOf(request));
  response.clearCookie("session");
}

export const userOf = (request: Request): User | undefined => sessions.get(sessionOf(request));

/** For routes behind the sign-in check. */
export const signedIn = (request: Request) => userOf(request) as User;
