#!/usr/bin/env bash
# The Python package, from the wheel, in new environments outside the checkout.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/common.sh

# The tests compare our reading of PARI/GP's spellings with its own.
cargo xtask setup gp
wheel=$(cargo xtask wheel | tail -n 1)
tests=$checkout/crates/polyladder-py/tests
export PYTHONDONTWRITEBYTECODE=1
enter_scratch

"$checkout/target/wheel/python/bin/auditwheel" show "$wheel" | tr '\n' ' ' |
    grep -oE 'platform tag: +"manylinux_2_(1[0-9]|2[0-8])_'

environment newest "$wheel"
newest/bin/python -c 'import polyladder; assert polyladder.climb("lehmer").top_order == 17'
newest/bin/polyladder climb lehmer | grep '^Result: 1 ladder of order 17'
for file in LICENSE NOTICES; do
    cmp "$checkout/$file" newest/lib/python*/site-packages/polyladder-*.dist-info/licenses/$file
done
newest/bin/pip install --quiet --disable-pip-version-check mpmath==1.4.1 pytest
newest/bin/pytest --quiet -p no:cacheprovider "$tests/test_mpmath.py"

# SymPy holds this environment to mpmath 1.3.
environment full "$wheel" -r "$tests/requirements.txt"
full/bin/pytest --quiet -p no:cacheprovider "$tests"
