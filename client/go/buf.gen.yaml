version: v2
clean: true
inputs:
  - directory: ../../proto
plugins:
  - local: [go, tool, protoc-gen-go]
    out: api
    opt: module=fairseat.example/api
  - local: [go, tool, protoc-gen-go-grpc]
    out: api
    opt: module=fairseat.example/api
