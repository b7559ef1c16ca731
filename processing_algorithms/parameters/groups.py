"""Tools for adapting a group of parameters to one algorithm.

A group is a tuple of parameters that belong together, such as `shared.SOIL`. An algorithm declares
the whole group, and says with these functions how its own use differs. It never lists the members
one by one, so a parameter that is added to a group reaches every algorithm that uses the group.
"""

from __future__ import annotations

from dataclasses import replace

from .kinds import Column, Parameter, Source, ValueColumn

Group = tuple[Parameter, ...]


def without(group: Group, *unwanted: Parameter) -> Group:
    """Return the group without these parameters, and without the fields that override them."""
    names = _names_in(group, unwanted)
    names |= {f"{name}_FIELD" for name in names}
    return tuple(member for member in group if member.name not in names)


def without_fields(group: Group) -> Group:
    """Return the group without its attribute fields, for pipes that come from no layer."""
    return tuple(member for member in group if not isinstance(member, Column))


def with_variants(group: Group, *variants: Parameter) -> Group:
    """Return the group with some members replaced by variants that have the same ids.

    A variant has, for example, another help text or default. The field that overrides a number is
    shown or folded away together with that number.
    """
    _names_in(group, variants)
    variant_of = {variant.name: variant for variant in variants}
    members: list[Parameter] = []
    for member in group:
        number = variant_of.get(member.name.removesuffix("_FIELD"))
        if isinstance(member, ValueColumn) and number is not None:
            members.append(replace(member, basic=number.basic))
        else:
            members.append(variant_of.get(member.name, member))
    return tuple(members)


def shown(group: Group, *members: Parameter) -> Group:
    """Return the group with these members in the main part of the dialog."""
    return with_variants(group, *(replace(member, basic=True) for member in members))


def folded(group: Group) -> Group:
    """Return the group with all its members folded away under the advanced parameters."""
    return tuple(replace(member, basic=False) for member in group)


def with_fields_of(group: Group, layer: Source) -> Group:
    """Return the group with its attribute fields read from `layer` instead of from the drains."""
    members: list[Parameter] = []
    for member in group:
        if isinstance(member, Column) and member.parent == "INPUT":
            member = replace(member, parent=layer.name)
        members.append(member)
    return tuple(members)


def _names_in(group: Group, parameters: tuple[Parameter, ...]) -> set[str]:
    """Return the ids of the parameters. It is a programming error if the group lacks one."""
    names = {parameter.name for parameter in parameters}
    unknown = names - {member.name for member in group}
    if unknown:
        raise ValueError(f"The group has no parameter {', '.join(sorted(unknown))}.")
    return names
