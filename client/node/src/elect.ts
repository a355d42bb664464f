// Has a Fairseat server read a ballot file, elect a committee and audit it for EJR.

import { readFileSync } from "node:fs";
import { basename } from "node:path";

import { createClient } from "@connectrpc/connect";
import { createGrpcTransport } from "@connectrpc/connect-node";

import { CommitteeService } from "./gen/fairseat/v1/committee_service_pb.js";
import type { Outcome } from "./gen/fairseat/v1/outcome_pb.js";
import { type Finding, Verdict } from "./gen/fairseat/v1/report_pb.js";

async function run(args: string[]): Promise<void> {
  if (args.length !== 4) throw new Error("usage: elect HOST:PORT FILE SEATS RULE");
  const [address, file, seats, rule] = args;
  const client = connect(address);
  const token = process.env.FAIRSEAT_CLIENT_TOKEN;
  const options = {
    timeoutMs: 180_000,
    headers: token ? { authorization: `Bearer ${token}` } : undefined,
  };

  const { profile } = await client.parseProfile(
    { content: readFileSync(file), name: basename(file) },
    options,
  );
  const { outcome } = await client.elect(
    { profile, seats: Number(seats), rule: { id: rule } },
    options,
  );
  const { report } = await client.audit(
    { profile, committee: outcome!.committees[0], seats: outcome!.seats, axioms: [{ id: "ejr" }] },
    options,
  );
  show(outcome!, report!.findings[0]);
}

function connect(address: string) {
  const authority = process.env.FAIRSEAT_CLIENT_TLS_CA;
  const transport = createGrpcTransport(
    authority
      ? { baseUrl: `https://${address}`, nodeOptions: { ca: readFileSync(authority) } }
      : { baseUrl: `http://${address}` },
  );
  return createClient(CommitteeService, transport);
}

function show(outcome: Outcome, { verdict, witness }: Finding): void {
  console.log(`committee: ${outcome.committees[0].names.join(", ")}`);
  console.log(`proven: ${outcome.proven}`);
  console.log(`ejr: ${Verdict[verdict].toLowerCase()}`);
  if (witness) {
    const { weight, candidates, deserves, has, ballots } = witness;
    const group = `${weight} voters approve ${candidates!.names.join(", ")}`;
    console.log(`witness: ${group}; they deserve ${deserves} and have ${has}`);
    console.log(`ballots: ${ballots.join(" ")}`);
  }
}

run(process.argv.slice(2)).catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
