// Ends the hold of `requireQuota` when the route's work has ended, by what became of its answer.
import type { ServerResponse } from "node:http";
import { END_BY_GUARD, type GuardedHold } from "../meter/reservations.ts";

/** What a framework that awaits its routes, as Koa does, can tell the guard. */
export interface RouteEnd {
  /** The route has thrown. */
  failed(): void;
  /** The route has set its answer, for the framework to send. */
  routeReturned(): void;
  /** The route has returned, and will end the response itself. */
  routeWritesItself(): void;
  /** The stream of its answer has failed. */
  failedToSend(): void;
}

/** How long a route may work on after its client has hung up, before that counts as a use. */
const HUNG_UP_MS = 60_000;

const NOT_MODIFIED = 304;

/** A HEAD, an OPTIONS and a 304 give the user nothing. */
function isUse({ statusCode, req }: ServerResponse): boolean {
  if (req?.method === "HEAD" || req?.method === "OPTIONS") return false;
  return statusCode < 400 && statusCode !== NOT_MODIFIED;
}

/** Whether the app broke the connection off. A client that hangs up ends or resets the socket. */
function isCutByServer({ errored, req }: ServerResponse): boolean {
  if (errored) return true;
  const socket = req?.httpVersionMajor === 1 ? req.socket : undefined;
  return Boolean(socket?.destroyed && !socket.readableEnded && !socket.errored);
}

function onClosed(response: ServerResponse, listener: () => void): void {
  const socket = response.req?.socket;
  if (response.socket !== null || !socket) return void response.on("close", listener);

  // The request is pipelined behind another. If the connection ends first, its response never closes.
  function closed(): void {
    socket.off("close", closed);
    response.off("close", closed);
    listener();
  }
  socket.on("close", closed);
  response.on("close", closed);
}

/** Calls `onEnd` when a route ends a response that has closed, or has been silent for too long. */
function waitForRoute(response: ServerResponse, onEnd: () => void): void {
  const timer = setTimeout(onEnd, HUNG_UP_MS).unref();
  function ended(): void {
    clearTimeout(timer);
    onEnd();
  }
  // A closed response emits no "finish", and a stream that was piped to it never ends it.
  response.once("unpipe", ended);
  const end = response.end;
  response.end = ((...given: Parameters<typeof end>) => {
    ended();
    return end.apply(response, given);
  }) as typeof end;
}

/** Gives nothing, and releases the hold, if the client has gone already. */
export function endWithAnswer(
  hold: GuardedHold,
  response: ServerResponse,
  { seesRouteEnd = false }: { seesRouteEnd?: boolean } = {},
): RouteEnd | undefined {
  // Over HTTP/2, and for a pipelined request, only the request's socket shows that.
  if (response.destroyed || response.req?.socket?.destroyed) {
    void hold.release();
    return undefined;
  }
  // A test may give the guard a meter of its own making.
  const end =
    hold[END_BY_GUARD]?.() ?? ((counts) => void (counts ? hold.commit() : hold.release()));
  const endByStatus = (): void => end(isUse(response));
  let route: "running" | "returned" | "writing" = seesRouteEnd ? "running" : "writing";
  let isClosed = false;
  let hasHungUpMidAnswer = false;

  function decide(): void {
    if (!isClosed) return;
    if (response.writableEnded && !response.errored) endByStatus();
    else if (isCutByServer(response)) end(false);
    // Hanging up does not stop the work, so the route still decides.
    else if (route === "returned") endByStatus();
    else if (route === "writing") waitForRoute(response, endByStatus);
  }

  onClosed(response, () => {
    isClosed = true;
    if (!response.writableEnded)
      hasHungUpMidAnswer = response.headersSent && !isCutByServer(response);
    decide();
  });

  return {
    failed() {
      // A route that streams is made to throw by the hang-up itself, and that must not make it free.
      if (hasHungUpMidAnswer) endByStatus();
      else end(false);
    },
    routeReturned() {
      route = "returned";
      decide();
    },
    routeWritesItself() {
      route = "writing";
      decide();
    },
    failedToSend() {
      // A client that hangs up destroys the stream too.
      if (!response.destroyed) end(false);
    },
  };
}
