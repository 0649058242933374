"""The classes that the translator accepts: those whose objects do nothing but hold their fields."""

import inspect
from types import GetSetDescriptorType, MemberDescriptorType
from typing import Any

from eflh_ref.paper.lifespans import Life

# Python runs these methods with no call in the source. No other special method can be reached,
# since the translator applies no operator to an object.
_HOOKS = ("__new__", "__post_init__", "__getattribute__", "__setattr__", "__del__")
# Python's own descriptors, which store a slot or a named tuple's field.
_STORAGE = (MemberDescriptorType, GetSetDescriptorType, type(Life.born))


def _is_builtin_or_generated(method: Any) -> bool:
    """Whether this is a method of `object` or `tuple`, or is made for a dataclass or a tuple."""
    if inspect.isfunction(method):
        return method.__code__.co_filename == "<string>"
    return any(method is vars(base).get(method.__name__) for base in (object, tuple))


def refuse_hidden_code(kind: type) -> None:
    """Raise TypeError if code would run when a field of this class is read or assigned to."""
    if type(kind) is not type:
        raise TypeError(f"{kind.__name__} has a metaclass")
    hidden = [
        name
        for name in _HOOKS
        if hasattr(kind, name) and not _is_builtin_or_generated(getattr(kind, name))
    ]
    for base in kind.__mro__:
        for name, member in vars(base).items():
            if inspect.isdatadescriptor(member) and type(member) not in _STORAGE:
                hidden.append(name)
    if hidden:
        raise TypeError(f"{kind.__name__} has the special method or property {hidden[0]}")


def refuse_unless_plain_data(kind: type[Any]) -> None:
    """Raise TypeError unless the class's constructor only keeps each argument under its name."""
    refuse_hidden_code(kind)
    if not _is_builtin_or_generated(kind.__init__):
        raise TypeError(f"{kind.__name__} has a constructor of its own")
    markers = {name: object() for name in inspect.signature(kind).parameters}
    made = kind(**markers)
    for name, marker in markers.items():
        if getattr(made, name, None) is not marker:
            raise TypeError(f"{kind.__name__} does not keep its argument {name}")
