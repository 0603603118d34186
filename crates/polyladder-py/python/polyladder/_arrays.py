"""`polylog` on arrays. Only this module needs numpy, and it is imported when it is first used."""

import importlib
from typing import Any

from . import _native
from ._options import MAX_ORDER, order
from ._values import bits_asked, is_array, one_polylog

numpy: Any = importlib.import_module("numpy")

# The copies of so many elements stay in the processor's cache.
BLOCK = 1 << 17
# Every integer up to this size is a double.
LARGEST_EXACT = 2**53


def polylog(n: Any, z: Any, digits: int | None, out: Any) -> Any:
    if out is not None and not isinstance(out, numpy.ndarray):
        raise TypeError(f"out must be an array of numpy, not {type(out).__name__}")
    if type(z) is not numpy.ndarray or type(n) is not int or abs(n) > MAX_ORDER:
        if isinstance(z, numpy.ma.MaskedArray) or isinstance(n, numpy.ma.MaskedArray):
            return _masked(n, z, digits, out)
        n, z = _orders(n), _points(z)
        if type(n) is not int:
            n, z = numpy.broadcast_arrays(n, z)
    if (
        z.dtype.kind in "biu"
        and max(int(z.max(initial=0)), -int(z.min(initial=0))) <= LARGEST_EXACT
    ):
        z = z.astype(float)
    kind = z.dtype.char
    if digits is not None or kind not in "fdFD":
        values = _by_elements(n, z, digits)
    else:
        is_single = kind in "fF"
        values = _of_floats(n, z, False, is_single) if kind in "fd" else None
        if values is None:
            values = _of_floats(n, z, True, is_single)
        if is_single:
            values = values.astype("complex64" if values.dtype == complex else "float32")
    if out is None:
        return values
    if values.dtype.kind == "c" and out.dtype.kind == "f":
        raise TypeError(f"a value is complex, and out has the type {out.dtype}")
    numpy.copyto(out, values)
    return out


def _masked(n: Any, z: Any, digits: int | None, out: Any) -> Any:
    if out is not None:
        raise TypeError("out does not take the values of a masked array")
    values = polylog(numpy.ma.filled(n, 2), numpy.ma.filled(z, 0), digits, None)
    return numpy.ma.array(values, mask=numpy.ma.getmaskarray(n) | numpy.ma.getmaskarray(z))


def _points(z: Any) -> Any:
    if is_array(z) or isinstance(z, int | float | complex | numpy.number):
        array = numpy.asarray(z)
        # Beside a string, numpy would turn numbers into text.
        return numpy.array(z, object) if array.dtype.kind == "U" else array
    array = numpy.empty((), object)
    array[()] = z
    return array


def _orders(n: Any) -> Any:
    """An `int`, or an array of `int32`."""
    if not is_array(n):
        return order(n)
    orders = numpy.asarray(n)
    if orders.dtype.kind not in "iu":
        return numpy.array([order(one) for one in orders.flat], "int32").reshape(orders.shape)
    order(orders.min(initial=0))
    order(orders.max(initial=0))
    return orders.astype("int32")


def _of_floats(n: Any, z: Any, is_complex: bool, is_single: bool) -> Any:
    """As doubles. `None` if they were to be real, and one is not."""
    wide, is_one_order = complex if is_complex else float, type(n) is int
    if z.size <= BLOCK:
        orders, points = n if is_one_order else n.tobytes(), z.astype(wide, copy=False).tobytes()
        buffer = _native.polylog_array(orders, points, is_complex, is_single)
        return None if buffer is None else numpy.ndarray(z.shape, wide, buffer)
    values, points, n = numpy.empty(z.size, wide), z.ravel(), n if is_one_order else n.ravel()
    for start in range(0, z.size, BLOCK):
        part = slice(start, start + BLOCK)
        block = _of_floats(n if is_one_order else n[part], points[part], is_complex, is_single)
        if block is None:
            return None
        values[part] = block
    return values.reshape(z.shape)


def _by_elements(orders: Any, z: Any, digits: int | None) -> Any:
    def value(n: int, entry: Any) -> Any:
        is_float = isinstance(entry, numpy.inexact | float | complex)
        kind = type(entry) if is_float else float
        if is_float and not numpy.isfinite(entry):
            return kind(numpy.nan)
        if n <= 1 and entry == 1:
            return kind(numpy.inf)
        return one_polylog(n, entry, bits_asked(entry, digits))

    pairs = numpy.broadcast(orders, z)
    values = numpy.array([value(int(n), entry) for n, entry in pairs]).reshape(z.shape)
    if digits is None and z.dtype.kind in "fc":
        is_complex = values.dtype.kind == "c"
        return values.astype(numpy.result_type(z.dtype, 1j) if is_complex else z.dtype)
    return values
