"""`polylog` on arrays. Only this module needs numpy, and it is imported when it is first used."""

import importlib
from collections.abc import Callable
from typing import Any

from . import _native
from ._options import order

numpy: Any = importlib.import_module("numpy")

# The copies of so many elements stay in the processor's cache.
BLOCK = 1 << 17
# Every integer up to this size is a double.
LARGEST_EXACT = 2**53

# Li_n(z) for one element.
Element = Callable[[int, Any], Any]


def polylog(n: Any, z: Any, out: Any, element: Element, has_digits: bool) -> Any:
    """`z` comes from `points`."""
    if out is not None and not isinstance(out, numpy.ndarray):
        raise TypeError(f"out must be an array of numpy, not {type(out).__name__}")
    # numpy imports its masked arrays only when asked, which takes long.
    if hasattr(z, "recordmask") or hasattr(n, "recordmask"):
        if out is not None:
            raise TypeError("out does not take the values of a masked array")
        values = polylog(numpy.ma.filled(n, 2), numpy.ma.filled(z, 0), None, element, has_digits)
        mask = numpy.ma.getmaskarray(n) | numpy.ma.getmaskarray(z)
        return numpy.ma.array(values, mask=mask)
    orders = _orders(n)
    if orders.ndim:
        orders, z = numpy.broadcast_arrays(orders, z)
    if z.dtype.kind in "biu" and (not z.size or max(int(z.max()), -int(z.min())) <= LARGEST_EXACT):
        z = z.astype(float)
    if has_digits or z.dtype.char not in "fdFD":
        values = _by_elements(orders, z, element, has_digits)
    else:
        values = _of_floats(orders, z)
    if out is None:
        return values
    if values.dtype.kind == "c" and out.dtype.kind == "f":
        raise TypeError(f"a value is complex, and out has the type {out.dtype}")
    numpy.copyto(out, values)
    return out


def points(z: Any, is_array: bool) -> Any:
    """As an array. Text keeps its neighbours from becoming text."""
    if is_array or isinstance(z, int | float | complex | numpy.number):
        array = numpy.asanyarray(z)
        return numpy.array(z, object) if array.dtype.kind == "U" else array
    array = numpy.empty((), object)
    array[()] = z
    return array


def _orders(n: Any) -> Any:
    if isinstance(n, int):
        return numpy.int32(order(n))
    orders = numpy.asarray(n)
    if orders.dtype.kind not in "iu":
        return numpy.array([order(one) for one in orders.flat], "int32").reshape(orders.shape)
    order(orders.min(initial=0))
    order(orders.max(initial=0))
    return orders.astype("int32")


def _of_floats(orders: Any, z: Any) -> Any:
    is_complex = z.dtype.kind == "c" or _meets_cut(orders, z)
    wide, is_single = complex if is_complex else float, z.dtype.char in "fF"

    def block(orders: Any, z: Any) -> Any:
        points = z.astype(wide, copy=False).tobytes()
        values = _native.polylog_array(orders.tobytes(), points, is_complex, is_single)
        return numpy.ndarray(z.shape, wide, values)

    if z.size <= BLOCK:
        values = block(orders, z)
    else:
        values = numpy.empty(z.shape, wide)
        flat, z, orders = values.ravel(), z.ravel(), orders.ravel() if orders.ndim else orders
        for start in range(0, z.size, BLOCK):
            part = slice(start, start + BLOCK)
            flat[part] = block(orders[part] if orders.ndim else orders, z[part])
    return values.astype("complex64" if is_complex else "float32") if is_single else values


def _meets_cut(orders: Any, x: Any) -> bool:
    is_beyond = x > 1
    return bool(
        numpy.count_nonzero(is_beyond) and (is_beyond & (orders > 0) & (x < numpy.inf)).any()
    )


def _by_elements(orders: Any, z: Any, element: Element, has_digits: bool) -> Any:
    def value(n: int, entry: Any) -> Any:
        is_float = isinstance(entry, numpy.inexact | float | complex)
        kind = type(entry) if is_float else float
        if is_float and not numpy.isfinite(entry):
            return kind(numpy.nan)
        if n <= 1 and entry == 1:
            return kind(numpy.inf)
        return element(n, entry)

    pairs = numpy.broadcast(orders, z)
    values = numpy.array([value(int(n), entry) for n, entry in pairs]).reshape(z.shape)
    if not has_digits and z.dtype.kind in "fc":
        is_complex = values.dtype.kind == "c"
        return values.astype(numpy.result_type(z.dtype, 1j) if is_complex else z.dtype)
    return values
