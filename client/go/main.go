// Elect has a Fairseat server read a ballot file, elect a committee and audit it for EJR.
package main

//go:generate buf generate

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/metadata"

	pb "fairseat.example/api/fairseat/v1"
)

// The answers for a large election pass gRPC's default of 4 MiB.
const maxResponseBytes = 256 << 20

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func run(args []string) error {
	if len(args) != 4 {
		return errors.New("usage: elect HOST:PORT FILE SEATS RULE")
	}
	address, file, rule := args[0], args[1], args[3]
	seats, err := strconv.ParseUint(args[2], 10, 32)
	if err != nil {
		return fmt.Errorf("seats: %w", err)
	}
	content, err := os.ReadFile(file)
	if err != nil {
		return err
	}

	conn, err := connect(address)
	if err != nil {
		return err
	}
	defer conn.Close()
	client := pb.NewCommitteeServiceClient(conn)

	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	defer cancel()
	if token := os.Getenv("FAIRSEAT_CLIENT_TOKEN"); token != "" {
		ctx = metadata.AppendToOutgoingContext(ctx, "authorization", "Bearer "+token)
	}

	parsed, err := client.ParseProfile(ctx, &pb.ParseProfileRequest{
		Content: content,
		Name:    filepath.Base(file),
	})
	if err != nil {
		return err
	}
	elected, err := client.Elect(ctx, &pb.ElectRequest{
		Profile: parsed.GetProfile(),
		Seats:   uint32(seats),
		Rule:    &pb.Rule{Id: rule},
	})
	if err != nil {
		return err
	}
	outcome := elected.GetOutcome()
	audited, err := client.Audit(ctx, &pb.AuditRequest{
		Profile:   parsed.GetProfile(),
		Committee: outcome.GetCommittees()[0],
		Seats:     &outcome.Seats,
		Axioms:    []*pb.Axiom{{Id: "ejr"}},
	})
	if err != nil {
		return err
	}
	show(outcome, audited.GetReport().GetFindings()[0])
	return nil
}

func connect(address string) (*grpc.ClientConn, error) {
	security := insecure.NewCredentials()
	if authority := os.Getenv("FAIRSEAT_CLIENT_TLS_CA"); authority != "" {
		var err error
		if security, err = credentials.NewClientTLSFromFile(authority, ""); err != nil {
			return nil, err
		}
	}
	return grpc.NewClient(address,
		grpc.WithTransportCredentials(security),
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(maxResponseBytes)),
	)
}

func show(outcome *pb.Outcome, finding *pb.Finding) {
	verdict := strings.TrimPrefix(finding.GetVerdict().String(), "VERDICT_")
	fmt.Println("committee:", strings.Join(outcome.GetCommittees()[0].GetNames(), ", "))
	fmt.Println("proven:", outcome.GetProven())
	fmt.Println("ejr:", strings.ToLower(verdict))
	if witness := finding.GetWitness(); witness != nil {
		fmt.Printf("witness: %s voters approve %s; they deserve %d and have %d\n",
			witness.GetWeight(), strings.Join(witness.GetCandidates().GetNames(), ", "),
			witness.GetDeserves(), witness.GetHas())
		fmt.Println("ballots:", strings.Trim(fmt.Sprint(witness.GetBallots()), "[]"))
	}
}
