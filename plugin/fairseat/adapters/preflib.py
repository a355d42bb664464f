"""Between preflibtools' instances and profiles.

`fairseat.elect`, `audit` and `find_committee` take an instance as it is. `to_profile` is for
choosing what counts as approval, and for converting once what is used many times.
"""

from collections import Counter
from collections.abc import Iterable

from preflibtools.instances import CategoricalInstance

from fairseat_api import InputError, Profile
from fairseat_api.model.errors import did_you_mean, quoted
from fairseat_api.model.numbers import whole
from fairseat_api.model.preflib import PreflibInstance, read_instance


def to_profile(
    instance: PreflibInstance,
    *,
    categories: int | str | Iterable[int | str] | None = None,
    top_ranks: int | None = None,
) -> Profile:
    """Approve `categories` (names, or numbers from 1) or the `top_ranks`; by default the first.

    Candidates are numbered from 0, in the order of `instance.alternatives_name`.
    """
    if not isinstance(instance, PreflibInstance):
        raise InputError(
            f"expected a preflibtools instance of ballots, not {quoted(instance)}", "instance"
        )
    if not isinstance(instance, CategoricalInstance):
        if categories is not None:
            raise InputError("an instance of orders has no categories; set top_ranks", "categories")
        ranks = 1 if top_ranks is None else whole(top_ranks, "top_ranks", "top_ranks", least=1)
        return read_instance(instance, range(1, ranks + 1))
    if top_ranks is not None:
        raise InputError("an instance of categories has no ranks; set categories", "top_ranks")
    if categories is None:
        return read_instance(instance, {1})
    single = isinstance(categories, str) or not isinstance(categories, Iterable)
    wanted = list(categories) if isinstance(categories, Iterable) and not single else [categories]
    return read_instance(instance, {_position(instance, category) for category in wanted} or {1})


def _position(instance: CategoricalInstance, category: object) -> int:
    if not isinstance(category, str):
        count = instance.num_categories
        return whole(category, "a category's number", "categories", least=1, most=count)
    names = list(instance.categories_name.values())
    found = [i for i, name in enumerate(names, start=1) if name.casefold() == category.casefold()]
    if len(found) > 1:
        raise InputError(f"several categories are named {quoted(category)}", "categories")
    if not found:
        hint = did_you_mean(category, names)
        raise InputError(f"there is no category {quoted(category)}{hint}", "categories")
    return found[0]


def from_profile(profile: Profile) -> CategoricalInstance:
    """An instance with the categories "Approved" and "Not approved", and alternatives from 1.

    Equal ballots are merged, and fractional weights stay as the profile scaled them.

    >>> from_profile(Profile.from_ballots([["Ann"], ["Bo"], ["Ann"]])).multiplicity
    {((1,), (2,)): 2, ((2,), (1,)): 1}
    """
    if not isinstance(profile, Profile):
        raise InputError(f"expected a Profile, not {quoted(profile)}", "profile")
    counts: Counter[tuple[int, ...]] = Counter()
    for ballot, weight in zip(profile.ballots, profile.weights, strict=True):
        counts[ballot] += weight
    instance = CategoricalInstance()
    instance.alternatives_name = dict(enumerate(profile.candidates, start=1))
    instance.categories_name = {1: "Approved", 2: "Not approved"}
    for ballot, count in counts.items():
        approved = tuple(candidate + 1 for candidate in ballot)
        others = tuple(sorted(instance.alternatives_name.keys() - approved))
        instance.multiplicity[approved, others] = count
    instance.preferences = list(instance.multiplicity)
    instance.num_alternatives = len(profile.candidates)
    instance.num_categories = len(instance.categories_name)
    instance.num_voters = profile.total_weight
    instance.num_unique_preferences = len(counts)
    return instance
