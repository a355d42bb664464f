// The package wherever there is `fetch`.

import { createClient } from "@connectrpc/connect";
import { createConnectTransport } from "@connectrpc/connect-web";

import { type Fairseat, interceptors, type Options } from "./calling.js";
import { CommitteeService } from "./messages.js";

export { Code, ConnectError } from "@connectrpc/connect";
export * from "./messages.js";
export type { Fairseat, Options };

/** A client for a server's HTTP port, such as https://count.example:8080. */
export function connect(address: string, options: Options = {}): Fairseat {
  const url = new URL(address);
  const settings = { useBinaryFormat: true, interceptors: interceptors(url, options) };
  return createClient(CommitteeService, createConnectTransport({ baseUrl: url.href, ...settings }));
}
