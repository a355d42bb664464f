"""Describes the HTTP port's unary calls in OpenAPI 3.1, from the contract and its comments."""

import json
from collections.abc import Iterator
from typing import Any

from google.protobuf.descriptor_pb2 import (
    DescriptorProto,
    FieldDescriptorProto,
    FileDescriptorProto,
    FileDescriptorSet,
)

Json = dict[str, Any]

_Type = FieldDescriptorProto
_TEXT = {"type": "string"}
_LONG = {"type": ["string", "integer"], "format": "int64"}
_SCALARS: dict[int, Json] = {
    _Type.TYPE_BOOL: {"type": "boolean"},
    _Type.TYPE_BYTES: _TEXT | {"format": "byte", "contentEncoding": "base64"},
    _Type.TYPE_DOUBLE: {"type": ["number", "string"], "format": "double"},
    _Type.TYPE_INT64: _LONG,
    _Type.TYPE_SINT64: _LONG,
    _Type.TYPE_STRING: _TEXT,
    _Type.TYPE_UINT32: {"type": "integer", "minimum": 0, "maximum": 2**32 - 1},
    _Type.TYPE_UINT64: _LONG | {"format": "uint64"},
}
_DETAIL = {"type": _TEXT, "value": _TEXT, "debug": {"type": "object"}}
_ERROR = {
    "description": "A refusal. Each detail is in `value` as protobuf, and in `debug` as JSON.",
    "type": "object",
    "properties": {
        "code": _TEXT,
        "message": _TEXT,
        "details": {"type": "array", "items": {"type": "object", "properties": _DETAIL}},
    },
}
_TIMEOUT = {"name": "Connect-Timeout-Ms", "in": "header", "schema": {"type": "integer"}}


def document(descriptors: bytes) -> str:
    """`descriptors` is a FileDescriptorSet with its source info."""
    files = [_File(file) for file in FileDescriptorSet.FromString(descriptors).file]
    [main] = [file for file in files if file.proto.service]
    schemas = dict(schema for file in files for schema in file.schemas())
    whole = {
        "openapi": "3.1.0",
        "info": {"title": "Fairseat", "version": "v1", **main.about(6, 0)},
        "security": [{}, {"token": []}],
        "paths": dict(main.paths()),
        "components": {
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
            "schemas": {n: s for n, s in schemas.items() if "Watch" not in n} | {"Error": _ERROR},
        },
    }
    return json.dumps(whole, indent=1) + "\n"


class _File:
    """A comment's path is of field numbers in descriptor.proto, each followed by an index."""

    def __init__(self, proto: FileDescriptorProto) -> None:
        self.proto, places = proto, proto.source_code_info.location
        self._comments = {tuple(place.path): place.leading_comments for place in places}

    def about(self, *path: int) -> Json:
        paragraphs = self._comments[path].split("\n\n")
        return {"description": "\n\n".join(" ".join(text.split()) for text in paragraphs)}

    def paths(self) -> Iterator[tuple[str, Json]]:
        [service] = self.proto.service
        for index, method in enumerate(service.method):
            operation = {
                "operationId": method.name,
                **self.about(6, 0, 2, index),
                "parameters": [_TIMEOUT],
                "requestBody": {"required": True, **_content(method.input_type)},
                "responses": {
                    "200": {"description": "The answer.", **_content(method.output_type)},
                    "default": {"description": "A refusal.", **_content("Error")},
                },
            }
            if not method.server_streaming:
                yield f"/{self.proto.package}.{service.name}/{method.name}", {"post": operation}

    def schemas(self) -> Iterator[tuple[str, Json]]:
        for index, enum in enumerate(self.proto.enum_type):
            names = [value.name for value in enum.value]
            yield enum.name, self.about(5, index) | _TEXT | {"enum": names}
        for index, message in enumerate(self.proto.message_type):
            fields = {
                field.json_name: self.about(4, index, 2, place) | _field(field, message)
                for place, field in enumerate(message.field)
            }
            yield message.name, self.about(4, index) | {"type": "object", "properties": fields}


def _field(field: FieldDescriptorProto, message: DescriptorProto) -> Json:
    for entry in message.nested_type:
        if field.type_name.endswith(f".{message.name}.{entry.name}"):
            return {"type": "object", "additionalProperties": _field(entry.field[1], entry)}
    one = _reference(field.type_name) if field.type_name else _SCALARS[field.type]
    return {"type": "array", "items": one} if field.label == _Type.LABEL_REPEATED else one


def _reference(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name.rpartition('.')[2]}"}


def _content(name: str) -> Json:
    return {"content": {"application/json": {"schema": _reference(name)}}}
