"""The OpenAPI document describes what the server takes and gives."""

import json
import re

import jsonschema
import pytest
from google.protobuf.json_format import MessageToDict

from fairseat_server.service.contract import METHODS, REQUESTS, STREAMS
from tests.service.calling import fetch, post
from tests.service.servers import served
from tests.service.test_files import CALLS, file_at


@pytest.fixture(scope="module")
def server():
    with served() as running:
        yield running


@pytest.fixture(scope="module")
def document(server):
    return json.loads(fetch(server, "/openapi.json").body)


def test_it_is_whole_and_has_every_unary_call(document):
    schemas = document["components"]["schemas"]
    assert set(re.findall(r'"#/components/schemas/(\w+)"', json.dumps(document))) <= set(schemas)
    for schema in schemas.values():
        jsonschema.Draft202012Validator.check_schema(schema)
    assert set(document["paths"]) == {path for path in METHODS if METHODS[path] not in STREAMS}


def check(document, name, value):
    schemas = document["components"]["schemas"].items()
    closed = {key: {"additionalProperties": False} | schema for key, schema in schemas}
    jsonschema.validate(value, {"components": {"schemas": closed}} | closed[name])


@pytest.mark.parametrize("method", CALLS)
def test_calls_fit_their_schemas(server, document, method):
    path, fields = CALLS[method]
    request = MessageToDict(REQUESTS[method](file=file_at(path), **fields))
    check(document, f"{method}Request", request)
    check(document, f"{method}Response", json.loads(post(server, method, request).body))
    check(document, "Error", json.loads(post(server, method, {}).body))
