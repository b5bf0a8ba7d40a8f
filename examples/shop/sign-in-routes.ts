import express, { type RequestHandler } from "express";
import { show } from "./layout.ts";
import { signInPage } from "./pages.ts";
import { signIn, signOut, userOf } from "./users.ts";

/** Only a path of this shop will do, so that a link cannot send a customer to another site. */
const ownPath = (next: unknown) => (typeof next === "string" && /^\/[a-z]/.test(next) ? next : "/");

export const requireUser: RequestHandler = (request, response, next) => {
  if (userOf(request)) return next();
  show(response, signInPage(request.method === "GET" ? request.originalUrl : "/"), 401);
};

export function signInRoutes(): express.Router {
  const routes = express.Router();

  routes.get("/sign-in", (request, response) =>
    show(response, signInPage(ownPath(request.query.next))),
  );

  routes.post("/sign-in", (request, response) => {
    const name = String(request.body?.name ?? "").trim();
    const email = String(request.body?.email ?? "").trim();
    const next = ownPath(request.body?.next);
    if (!name || !/^\S+@\S+$/.test(email))
      return show(response, signInPage(next, "Give a name and an email address."), 400);
    signIn(response, { name, email });
    response.redirect(303, next);
  });

  routes.post("/sign-out", (request, response) => {
    signOut(request, response);
    response.redirect(303, "/plans");
  });

  return routes;
}
