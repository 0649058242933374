"""The built-in losses in floating point, at many points at once."""

from dataclasses import dataclass
from typing import Any, Protocol

from ..arithmetic.exact import to_float
from ..errors import InputError
from ..setting.float_forms import (
    float_form,
    float_label,
    squared_norms,
)
from .domains import Array
from .ranges import ADVICE


class BatchLoss(Protocol):
    """A loss as the engine uses it. X has one point in each row."""

    def value(self, x: Array) -> Any:
        """The loss of the play x."""

    def values(self, X: Array) -> tuple[Any, Any]:
        """The loss of each point, and whatever of that work `gradients` can use again."""

    def gradients(self, X: Array, work: Any, scales: Array) -> Any:
        """A new array with the gradient at each point, times that point's entry of `scales`."""


@dataclass(slots=True)
class FloatLoss:
    """A built-in loss, as a `BatchLoss`."""

    form: Any  # Its record in `setting/float_forms.py`.
    vector: Array  # The formula's g, z, a or r, times the sign that the record asks for.
    shift: float = 0.0
    ridge: float = 0.0

    def value(self, x: Array) -> Any:
        """The loss of the one point x."""
        return self.values(x)[0]

    def values(self, X: Array) -> tuple[Any, Any]:
        """The loss of each point, and the part of that work from which its gradient follows."""
        values, work = self.form.values(X, self.vector, self.shift)
        if self.ridge:
            values = values + self.ridge / 2 * squared_norms(X)
        return values, work

    def gradients(self, X: Array, work: Array, scales: Array) -> Any:
        """The gradient at each point, times that point's entry of `scales`."""
        scaled = self.form.gradients(self.vector, work, scales)
        if self.ridge:
            scaled += (self.ridge * scales)[:, None] * X
        return scaled


def float_loss(loss: Any, dtype: Any = None) -> FloatLoss:
    """A built-in loss in the nearest floats. Its vector has the type `dtype`, if that is given."""
    try:
        form = float_form(loss)
        row = loss.stored_row.floats
        sign, shift = form.argument(float_label(loss))
        ridge = to_float(loss.ridge) if loss.ridge else 0.0
    except InputError as error:
        raise InputError(f"in the loss, {error}; {ADVICE}") from None
    if dtype is not None:
        row = row.astype(dtype)
    return FloatLoss(form, row if sign > 0 else -row, shift, ridge)
