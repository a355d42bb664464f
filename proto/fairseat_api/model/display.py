"""Lets a notebook show a result, without the model knowing how results are worded."""

from functools import singledispatch


@singledispatch
def as_html(result: object) -> str:
    """`fairseat_api.text.notebook` registers each kind of result."""
    raise NotImplementedError


class Displayed:
    def _repr_html_(self) -> str:
        return as_html(self)
