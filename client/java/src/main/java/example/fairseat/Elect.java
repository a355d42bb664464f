package example.fairseat;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.protobuf.ByteString;
import example.fairseat.v1.AuditRequest;
import example.fairseat.v1.Axiom;
import example.fairseat.v1.CommitteeServiceGrpc;
import example.fairseat.v1.ElectRequest;
import example.fairseat.v1.Finding;
import example.fairseat.v1.Outcome;
import example.fairseat.v1.ParseProfileRequest;
import example.fairseat.v1.Rule;
import io.grpc.Channel;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.MetadataUtils;
import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** Has a Fairseat server read a ballot file, elect a committee and audit it for EJR. */
public final class Elect {
  // The answers for a large election pass gRPC's default of 4 MiB.
  private static final int MAX_RESPONSE_BYTES = 256 << 20;

  public static void main(String[] args) {
    if (args.length != 4) {
      System.err.println("usage: elect HOST:PORT FILE SEATS RULE");
      System.exit(1);
    }
    try {
      var channel = connect(args[0]);
      try {
        run(channel, Path.of(args[1]), Integer.parseUnsignedInt(args[2]), args[3]);
      } finally {
        channel.shutdownNow();
      }
    } catch (IOException | NumberFormatException | StatusRuntimeException error) {
      System.err.println(error);
      System.exit(1);
    }
  }

  private static void run(Channel channel, Path file, int seats, String rule) throws IOException {
    var client =
        CommitteeServiceGrpc.newBlockingStub(channel).withDeadlineAfter(Duration.ofMinutes(3));

    var parse =
        ParseProfileRequest.newBuilder()
            .setContent(ByteString.copyFrom(Files.readAllBytes(file)))
            .setName(file.getFileName().toString());
    var profile = client.parseProfile(parse.build()).getProfile();

    var elect =
        ElectRequest.newBuilder()
            .setProfile(profile)
            .setSeats(seats)
            .setRule(Rule.newBuilder().setId(rule));
    var outcome = client.elect(elect.build()).getOutcome();

    var audit =
        AuditRequest.newBuilder()
            .setProfile(profile)
            .setCommittee(outcome.getCommittees(0))
            .setSeats(seats)
            .addAxioms(Axiom.newBuilder().setId("ejr"));
    show(outcome, client.audit(audit.build()).getReport().getFindings(0));
  }

  private static ManagedChannel connect(String address) throws IOException {
    var authority = System.getenv().getOrDefault("FAIRSEAT_CLIENT_TLS_CA", "");
    var security =
        authority.isEmpty()
            ? InsecureChannelCredentials.create()
            : TlsChannelCredentials.newBuilder().trustManager(new File(authority)).build();
    var token = System.getenv().getOrDefault("FAIRSEAT_CLIENT_TOKEN", "");
    var headers = new Metadata();
    if (!token.isEmpty()) {
      var authorization = Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);
      headers.put(authorization, "Bearer " + token);
    }
    return Grpc.newChannelBuilder(address, security)
        .intercept(MetadataUtils.newAttachHeadersInterceptor(headers))
        .maxInboundMessageSize(MAX_RESPONSE_BYTES)
        .build();
  }

  private static void show(Outcome outcome, Finding finding) {
    // In the C locale, System.out turns the letters of a name beyond ASCII into question marks.
    var out = new PrintStream(System.out, true, UTF_8);
    var verdict = finding.getVerdict().name().replace("VERDICT_", "");
    out.println("committee: " + String.join(", ", outcome.getCommittees(0).getNamesList()));
    out.println("proven: " + outcome.getProven());
    out.println("ejr: " + verdict.toLowerCase(Locale.ROOT));
    if (finding.hasWitness()) {
      var witness = finding.getWitness();
      var names = String.join(", ", witness.getCandidates().getNamesList());
      var ballots = witness.getBallotsList().stream().map(String::valueOf).collect(joining(" "));
      out.printf(
          "witness: %s voters approve %s; they deserve %s and have %s%n",
          witness.getWeight(), names, witness.getDeserves(), witness.getHas());
      out.println("ballots: " + ballots);
    }
  }
}
