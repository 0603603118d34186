#!/usr/bin/env bash
# Our output in the tools that it is meant for: gp, pdflatex and GNU parallel.
set -euo pipefail
cd "$(dirname "$0")/.."
source ci/common.sh

cargo xtask setup gp pdflatex parallel
cargo xtask test --test gp -- --ignored
cargo xtask test --test command -- --ignored
checker=$PWD/xtask/peers/last_index.gp
enter_scratch_with_program

# expect_zeros COUNT ARGUMENTS: gp prints that many values, each 0 or below 10^-90.
expect_zeros() {
    local count=$1
    shift
    polyladder "$@" --format gp | gp -q -f -s 256M >values.txt 2>&1
    local zeros
    zeros=$(sed 's/.*/print(abs(&) < 1e-90)/' values.txt | gp -q -f | grep -c '^1$' || true)
    echo "gp: $zeros of $count formulas vanish for $*"
    test "$zeros" = "$count" && test "$(wc -l <values.txt)" = "$count"
}
expect_zeros 72 relations lehmer
expect_zeros 1 climb lehmer
expect_zeros 8 climb plastic --order 4 --form rogers --reduce
expect_zeros 1 climb 'x^3 + x^2 - 2x - 1'
expect_zeros 1 climb 'x^2 - x - 1' --twist 10
expect_zeros 6 identities --generators 2,3 --exponents 8 --reduce

# check_proof POLY FILTER: the verdict of the GP checker on our numbers, after FILTER has edited them.
check_proof() {
    polyladder relations "$1" --json | tr -d ' \n' | sed "$2" >proof.json
    echo 'check_file("proof.json")' | gp -q -f -s 512M "$checker" 2>&1
}
for field in lehmer 'x - 63' 'x^2 - 6' 'x^12 - x - 1' 'x^8 - x^6 - x^4 - x^2 + 1'; do
    check_proof "$field" '' | grep '^proved'
done
for damage in 's/"last_small":[0-9]*/"last_small":600/' 's/"weight":[0-9]*/"weight":100/' 's/"2":20/"2":19/' \
    's/"3812"/"3811"/' 's/"first_bound_bits":[0-9]*/"first_bound_bits":90/' 's/,630\]}/]}/'; do
    check_proof lehmer "$damage" | grep 'user error'
done

# expect_proved COUNT FILTER ARGUMENTS: GP's own check accepts that many certificates, after FILTER has edited them.
expect_proved() {
    local count=$1 filter=$2 proved
    shift 2
    polyladder prove "$@" --format gp 2>/dev/null | sed "/^pl_report([0-9]/,/^}/{$filter}" | gp -q -f -s 256M >verdicts.txt 2>&1
    proved=$(grep -c ': proved$' verdicts.txt || true)
    echo "gp: $proved certificates pass for $* $filter"
    test "$proved" = "$count" && test -s verdicts.txt && ! grep -v '^equation [0-9]*: ' verdicts.txt
}
published=$checkout/fixtures/dilogarithms.txt
expect_proved 8 '' "$published"
expect_proved 37 '' "$checkout/fixtures/more-dilogarithms.txt"
polyladder climb plastic --order 2 --output plastic.json >/dev/null
expect_proved "$(grep -c '"zeta"' plastic.json)" '' plastic.json
conjecture=$(grep -m 1 '^19' "$published")
expect_proved 1 '' "$conjecture" --seconds 0
# The constant, a branch, a term, a five-term relation, the field, and a relation among logarithms.
for damage in 's|- 2\*Pi^2,|- 2*Pi^2 + Pi^2/10^90,|' 's|- 2\*Pi^2,|- 2*Pi^2 + 2*Pi*I*pl_log(2),|' 's/\[19,/[18,/' \
    's/^    \[-1,/    [-2,/' 's/x^3 - 3\*x + 1/x^3 - 3*x - 1/' 's/^   5\*pl_log/   4*pl_log/'; do
    expect_proved 0 "$damage" "$conjecture"
done

{
    printf '%s\n' '\documentclass{article}' '\begin{document}'
    polyladder relations lehmer --format latex
    polyladder climb lehmer --format latex
    polyladder climb plastic --order 4 --reduce --factor 1 --format latex
    polyladder climb P4 --form rogers --reduce --format latex
    polyladder climb 'x^2 - 2' --twist 8 --format latex
    polyladder identities '(1+i)/2' 1/2 i/2 --order 2 --format latex
    polyladder prove "$published" --format latex
    polyladder prove "$conjecture" --seconds 0 --format latex
    printf '%s\n' '\end{document}'
} >ladders.tex
pdflatex -halt-on-error -interaction=batchmode ladders.tex
if grep Overfull ladders.log; then
    echo "a formula runs into the margin"
    exit 1
fi

polyladder salem --max-degree 12 --below 1.4 >fields.txt
parallel --will-cite polyladder survey fields.txt --out shards --shard '{}/4' ::: 1 2 3 4 >/dev/null
test "$(find shards/fields -name '*.json' | wc -l)" = "$(wc -l <fields.txt)"
diff <(polyladder survey fields.txt --out shards) <(polyladder survey fields.txt)
echo "parallel: four shards make the whole table"
