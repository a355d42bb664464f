"""Assignments and price systems on the wire. Both grow with the ballots, so both are packed."""

from collections.abc import Sequence

from fairseat_api.model.outcome import Share
from fairseat_api.model.report import Payment, PriceSystem
from fairseat_api.v1 import outcome_pb2, report_pb2
from fairseat_api.wire.scalars import decode_number, encode_number


def encode_assignment(shares: Sequence[Share]) -> outcome_pb2.Assignment:
    return outcome_pb2.Assignment(
        ballots=[share.ballot for share in shares],
        candidates=[share.candidate for share in shares],
        weights=[share.weight for share in shares],
    )


def decode_assignment(message: outcome_pb2.Assignment) -> tuple[Share, ...]:
    rows = zip(message.ballots, message.candidates, message.weights, strict=True)
    return tuple(map(Share._make, rows))


def encode_prices(prices: PriceSystem) -> report_pb2.PriceSystem:
    distinct = dict.fromkeys(payment.amount for payment in prices.payments)
    table = {amount: index for index, amount in enumerate(distinct)}
    return report_pb2.PriceSystem(
        budget=encode_number(prices.budget),
        amounts=map(encode_number, table),
        ballots=[payment.ballot for payment in prices.payments],
        candidates=[payment.candidate for payment in prices.payments],
        amount_indices=[table[payment.amount] for payment in prices.payments],
    )


def decode_prices(message: report_pb2.PriceSystem) -> PriceSystem:
    table = [decode_number(amount) for amount in message.amounts]
    amounts = (table[index] for index in message.amount_indices)
    rows = zip(message.ballots, message.candidates, amounts, strict=True)
    return PriceSystem(decode_number(message.budget), tuple(map(Payment._make, rows)))
