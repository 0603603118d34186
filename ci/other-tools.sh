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
gp -q -f <"$checkout/fixtures/alternating-sums.gp"
expect_zeros 108 fit sums.txt --basis basis.txt
cat >labels.txt <<'EOF'
I = pi^2
sum = log(2)^2
MZV[5,3] = 1
σ_1 = L(2, 1/a) where a = 3
quit() = Li(2, 1/2)
a$b&c^d = 1/3 + pi^2
EOF
expect_zeros 6 fit labels.txt --basis labels.txt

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

# expect_proved COUNT ARGUMENTS: GP's own check accepts that many certificates, and says nothing else.
expect_proved() {
    local count=$1
    shift
    polyladder prove "$@" --format gp | gp -q >verdicts.txt 2>&1
    diff verdicts.txt <(seq -f 'equation %g: proved' "$count")
    echo "gp: $count certificates pass for $*"
}
published=$checkout/fixtures/dilogarithms.txt
classical=$checkout/fixtures/more-dilogarithms.txt
stored=$checkout/fixtures/dilog630.proof.json
conjecture=$(grep -m 1 '^19' "$published")
conjugated='im(Li(2, a^2)) = 2*im(Li(2, a)) + 2*im(Li(2, -a)) where a = root(x^7 - x - 1, 0.617 + 0.901*i)'
distribution="Li(2, 1/2^7)/7 = Li(2, 1/2)$(printf ' + Li(2, u^%d/2)' 1 2 3 4 5 6) where u = exp(2*i*pi/7)"
cat >kinds.txt <<EOF
Li(2, 1/phi) - Li(2, phi - 1) = 0
Li(2, 1/10^800) = 2*Li(2, 1/10^400) + 2*Li(2, -1/10^400)
sqrt(2)*(Li(2, 1/4) - 2*Li(2, -1/2) - 2*Li(2, 1/2)) + sqrt(8)*(L(1/2) - pi^2/12) = 0
L(phi^2 - phi) + Li(2, (phi^2 - phi - 1)^(1/2)) = pi^2/6
Li(2, 1 - a - a^2) = pi^2/4 - i*pi*log(2) where a = exp(2*i*pi/3)
polygamma(1, -5/4) = pi^2 - 8*catalan + 416/25
dirichlet(-3, 2) = 4*Cl(2, pi/3)/(3*sqrt(3))
$conjugated
$distribution
EOF
higher=$checkout/fixtures/higher.txt
landen='Li(3, 1/2) = 7*zeta(3)/8 - pi^2*log(2)/12 + log(2)^3/6'
cat >higher-kinds.txt <<EOF
im(Li(3, 2)) = -pi*log(2)^2/2
L(3, 1/2) = 7*zeta(3)/8
Li(4, -1) = -7*pi^4/720
Cl(3, pi/3) = zeta(3)/3
dirichlet(-4, 3) = pi^3/32
polygamma(2, 1/4) = -2*pi^3 - 56*zeta(3)
log(3)*Li(2, 1/2) = log(3)*(pi^2/12 - log(2)^2/2)
log(6)^3 = (log(2) + log(3))^3
Li(9, 1/4) = 256*(Li(9, 1/2) + Li(9, -1/2))
Li(4, 1/8) = 27*(Li(4, 1/2) + Li(4, u/2) + Li(4, u^2/2)) where u = exp(2*i*pi/3)
re(Li(3, a^2)) = 4*re(Li(3, a)) + 4*re(Li(3, -a)) where a = root(x^3 - x - 1, -0.66 + 0.56*i)
EOF
expect_proved 8 "$published"
expect_proved 37 "$classical"
expect_proved 9 kinds.txt
expect_proved 16 "$higher"
expect_proved "$(wc -l <higher-kinds.txt)" higher-kinds.txt
polyladder climb plastic --order 2 --output plastic.json >/dev/null
expect_proved "$(grep -c '"zeta"' plastic.json)" plastic.json
expect_proved 1 "$conjecture" --seconds 0
polyladder verify "$stored"
expect_proved 1 "$stored"

# expect_refused CAUSE FILTER: gp fails on check.gp, for that cause, after FILTER has edited its certificate.
expect_refused() {
    if sed "/^pl_report([0-9]/,/^}/{$2}" check.gp | gp -q >verdicts.txt 2>&1; then
        echo "gp accepts the damage $2"
        exit 1
    fi
    grep "$1" verdicts.txt
}
# adding TERM: the filter that adds it to the difference of the sides.
adding() {
    echo "s|() ->\$|() -> $1 +|"
}
polyladder prove "$conjecture" --format gp >check.gp
expect_refused 'parts do not add up' "$(adding 'Pi^2/10^900')"
expect_refused 'parts do not add up' "$(adding '2*Pi*I*pl_log(2)')"
expect_refused 'parts do not add up' "$(adding 'pl_log(2)^3')"
expect_refused 'above the weight' "$(adding 'pl_log(2)^3');s|^  \[\[1, 2, |&pl_log(2)^3 + |"
expect_refused 'not a polynomial' "$(adding '1/pl_log(2)')"
expect_refused 'order 1/2' 's|pl_rogers(2,|pl_rogers(1/2,|'
expect_refused 'sides differ' "$(adding 'pl_is_plain')"
expect_refused 'syntax error' "$(adding ')')"
expect_refused 'no field' 's/x -> \[/&1 + /'
# The line after the field has the first relation among logarithms, and a part starts with `[[1, 2, `.
expect_refused 'relation is false' '/x -> /{n;s/\[/[pl_log(2) + /}'
expect_refused 'not linear' '/x -> /{n;s/\[/[pl_log(2)*(pl_log(6) - pl_log(2) - pl_log(3)), /}'
expect_refused 'multiple of Pi^2' "$(adding 'Pi^2/6');s|^  \[\[1, 2, |&Pi^2/6 + |"
expect_refused 'logarithms do not cancel' "$(adding 'pl_log(2)^2');s|^  \[\[1, 2, |&pl_log(2)^2 + |"
# A section starts with its order and 0 or 1. The next lines have its terms and its first five-term relation.
expect_refused 'terms are not those' '/\[2, 0,$/{n;s/\[\[/&1 + /}'
expect_refused 'relations do not add up' '/\[2, 0,$/{n;n;s/\[\[/&1 + /}'
polyladder prove "$conjugated" --format gp >check.gp
expect_refused 'terms are not those' '/\[2, 1,$/{n;s/\[\[/&1 + /}'
expect_refused 'not totally real' '/x -> /s/0,$/1,/'
polyladder prove "$distribution" --format gp >check.gp
expect_refused 'symbol of a functional equation' 's/\[-7, \[\[/[-6, [[/'
expect_refused 'do not add up to 1' 's/\[\[1, 7\]\]/[[1, 6]]/'
polyladder prove "$landen" --format gp >check.gp
# in_part TERM: the filter that adds it to the difference of the sides, and to their only part.
in_part() {
    echo "$(adding "$1");s|^  \[\[1, 3, |&$1 + |"
}
expect_refused 'multiple of Pi^3' "$(in_part 'I*Pi^3/10^90')"
expect_refused 'multiple of Pi^2' "$(in_part 'Pi^2*pl_log(2)/10^90')"
expect_refused 'logarithms do not cancel' "$(in_part 'I*Pi*pl_log(2)^2')"
expect_refused 'terms are not those' "$(in_part 'pl_zeta(3)/10^90')"
expect_refused 'terms are not those' "$(in_part 'pl_polylog(3, 1/3)')"
expect_refused 'two polylogarithms' "$(in_part 'pl_polylog(2, 1/2)^2')"
expect_refused 'above order 2' '/x -> /s/0,$/1,/'
# After the terms come the five-term relations, the section's own equations, and the uses of the shared ones.
expect_refused 'relations do not add up' '/\[3, 0,$/,/\[2, 0,$/s/\[\([^][]*, 0, 0, \)/[1 + \1/'
expect_refused 'five-term relation is used' '/\[3, 0,$/{n;n;s|\[\]|[[1, 1/2, 1/3]]|}'
# A shared equation starts with its order. The next lines have its factors and its terms.
expect_refused 'do not add up to 1' '/\[3,$/{n;s/\[1\]/[2]/}'
expect_refused 'symbol of a functional equation' '/\[3,$/{n;n;s/\[\[/&1 + /}'
polyladder prove 'L(1/2) = pi^2/13' --format gp >check.gp || true
expect_refused 'is false' ''

{
    printf '%s\n' '\documentclass{article}' '\begin{document}'
    polyladder relations lehmer --format latex
    polyladder climb lehmer --format latex
    polyladder climb plastic --order 4 --reduce --factor 1 --format latex
    polyladder climb P4 --form rogers --reduce --format latex
    polyladder climb 'x^2 - 2' --twist 8 --format latex
    polyladder identities '(1+i)/2' 1/2 i/2 --order 2 --format latex
    polyladder fit sums.txt --basis basis.txt --format latex
    polyladder fit labels.txt --basis labels.txt --format latex
    for source in "$published" "$classical" kinds.txt "$stored" "$higher" higher-kinds.txt; do
        polyladder prove "$source" --format latex
    done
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
