"""Finds rules and axioms by id or alias."""

from collections.abc import Callable, Iterable
from types import ModuleType
from typing import Generic

from fairseat_api import AxiomInfo, Catalogue, InputError, RuleInfo
from fairseat_api.errors import did_you_mean, quoted
from fairseat_server.engine import axioms, rules
from fairseat_server.engine.axioms.case import Judgement
from fairseat_server.engine.declarations import Declared, InfoT, ResultT
from fairseat_server.engine.election import Result


class Registry(Generic[InfoT, ResultT]):
    def __init__(
        self,
        noun: str,
        kind: type[InfoT],
        modules: Iterable[ModuleType],
        derive: Callable[[str], Declared[InfoT, ResultT] | None] = lambda id: None,
    ) -> None:
        """`derive` makes the members of endless families, such as geom3, from their ids."""
        self._noun, self._derive = noun, derive
        self.declared: dict[str, Declared[InfoT, ResultT]] = {
            value.info.id: value
            for module in modules
            for value in vars(module).values()
            if isinstance(value, Declared) and isinstance(value.info, kind)
        }
        self._aliases = {
            alias: value for value in self.declared.values() for alias in value.info.aliases
        }

    def find(self, id: str, field: str) -> Declared[InfoT, ResultT]:
        if found := self.declared.get(id) or self._aliases.get(id) or self._derive(id):
            return found
        hint = did_you_mean(id, [*self.declared, *self._aliases])
        hint = hint or f"; choose from {', '.join(self.declared)}"
        raise InputError(f"there is no {self._noun} {quoted(id)}{hint}", field)

    def infos(self) -> tuple[InfoT, ...]:
        return tuple(value.info for value in self.declared.values())


RULES: Registry[RuleInfo, Result] = Registry("rule", RuleInfo, rules.MODULES)
AXIOMS: Registry[AxiomInfo, Judgement] = Registry("axiom", AxiomInfo, axioms.MODULES)


def catalogue() -> Catalogue:
    """Describe every rule and axiom."""
    return Catalogue(RULES.infos(), AXIOMS.infos())
