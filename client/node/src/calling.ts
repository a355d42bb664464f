// What calls from Node.js and from a browser share: the token, and retries.

import { type Client, Code, ConnectError, type Interceptor } from "@connectrpc/connect";

import type { CommitteeService } from "./messages.js";

export type Fairseat = Client<typeof CommitteeService>;

export interface Options {
  /** Sent with every call. */
  token?: string;
  /** Lets the token leave this machine without TLS. */
  allowPlaintextToken?: boolean;
  /** How often a call that meets `unavailable` is tried again; 4 if unset. A Watch call is not. */
  retries?: number;
}

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

export function interceptors(url: URL, options: Options): Interceptor[] {
  const { token, allowPlaintextToken, retries = 4 } = options;
  if (token && url.protocol !== "https:" && !LOOPBACK.test(url.hostname) && !allowPlaintextToken) {
    throw new Error("the token would travel in clear: use TLS, or allow a plaintext token");
  }
  const intercept: Interceptor = (next) => async (request) => {
    if (token) request.header.set("authorization", `Bearer ${token}`);
    for (let tried = 0; ; tried++) {
      try {
        return await next(request);
      } catch (error) {
        const mayPass = ConnectError.from(error).code === Code.Unavailable;
        if (!mayPass || request.stream || tried >= retries) throw error;
      }
      await pause(Math.min(200 * 2 ** tried, 2000) * (0.8 + 0.4 * Math.random()), request.signal);
    }
  };
  return [intercept];
}

function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, milliseconds);
    signal.addEventListener("abort", () => {
      clearTimeout(timer);
      reject(signal.reason);
    });
  });
}
