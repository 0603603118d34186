\\ Checks certificates of polylogarithm identities: gp -q < FILE. It prints a line for each equation, and
\\ ends gp, with status 0 only if all are proved. Whatever it does not understand is not proved.
\\
\\ It shares no code with polyladder's check. The formal sums and the formal derivatives are checked
\\ exactly. Equalities among algebraic numbers and among logarithms are checked numerically, to 200
\\ digits or more, where `polyladder verify` proves them.

default(breakloop, 0);
default(debugmem, 0);
default(parisizemax, max(default(parisizemax), 2^31));
default(recover, 0);

\\ PART 1: an equation as a polynomial in logarithms and polylogarithms.

pl_require(holds, cause) = if(!holds, error(cause));
pl_near(a, b) = abs(a - b) < pl_tiny;
pl_is_fraction(c) = type(c) == "t_INT" || type(c) == "t_FRAC";
pl_is_number(c) = pl_is_fraction(c) || type(c) == "t_REAL" || type(c) == "t_COMPLEX";

\\ The fraction that a number is.
pl_fraction(c) =
{
  my(q = if(pl_is_fraction(c), c, bestappr(real(c), 10^(pl_digits\4))));
  pl_require(pl_is_fraction(q) && pl_near(c, q), "a coefficient is not a fraction");
  q;
}

pl_variables = List();
pl_positions = Map();
pl_variable(k) =
{
  while(#pl_variables < k,
    listput(pl_variables, varlower("u"));
    mapput(pl_positions, pl_variables[#pl_variables], #pl_variables));
  pl_variables[k];
}

\\ A symbol is a variable that stands for a polylogarithm, or for the real part of a logarithm, or for
\\ i times its imaginary part. Each has a value, and a polylogarithm Li_n(z) has the details
\\ [z, log z, log(1 - z), n], where both logarithms are 0 if z = 1. The first symbol is i*Pi, which
\\ formulas have as a number.
pl_symbol(value, details = []) =
{
  listput(pl_values, value);
  listput(pl_details, details);
  pl_variable(#pl_values);
}

\\ With `is_plain`, there are no symbols, and each function below is GP's own.
pl_start(digits, is_plain) =
{
  [pl_digits, pl_tiny, pl_is_plain] = [digits, 10.^-(2*digits\3), is_plain];
  [pl_values, pl_details] = [List(), List()];
  pl_symbol(I*Pi);
}

\\ Each term of a polynomial as [coefficient, the positions of its symbols].
pl_monomials(e) =
{
  if(pl_is_number(e), return(if(e == 0, [], [[e, []]])));
  my(k, all = []);
  pl_require(type(e) == "t_POL" && mapisdefined(pl_positions, variable(e), &k),
    "a formula is not a polynomial in logarithms and polylogarithms");
  for(n = 0, #e - 1,
    all = concat(all, [[m[1], concat(m[2], vector(n, j, k))] | m <- pl_monomials(polcoef(e, n))]));
  all;
}

\\ The value of a formula. A real or imaginary part that is an integer in disguise is made exact, since
\\ it may be at a branch point or on a cut.
pl_snap(t) = my(error_bits, n = round(t, &error_bits)); if(type(t) == "t_REAL" && pl_near(t, n), n, t);
pl_value(e) =
{
  my(z = vecsum([m[1] * vecprod([pl_values[k] | k <- m[2]]) | m <- pl_monomials(e)]));
  pl_snap(real(z)) + I*pl_snap(imag(z));
}

\\ size*unit, where size is real and unit is 1 or i.
pl_component(size, unit) =
{
  if(pl_near(size, 0), return(0));
  for(k = 2, #pl_values,
    if(!#pl_details[k] && pl_near(pl_values[k], abs(size)*unit), return(sign(size)*pl_variables[k])));
  sign(size) * pl_symbol(abs(size)*unit);
}
pl_logarithm(v) =
{
  if(pl_is_plain, return(v));
  my(t = imag(v)/Pi, q = bestappr(t, 10^4));
  pl_component(real(v), 1) + if(pl_near(t, q), q*I*Pi, round(t)*I*Pi + pl_component((t - round(t))*Pi, I));
}

\\ Li_n(z), for n >= 2. At 1 and -1 it is a multiple of zeta(n), which is a symbol only for odd n.
pl_polylogarithm(n, z) =
{
  if(z == 0, return(0));
  if(z == -1, return((2^(1 - n) - 1)*pl_polylogarithm(n, 1)));
  if(z == 1 && n % 2 == 0, return(zeta(n)));
  for(k = 2, #pl_values,
    if(#pl_details[k] && pl_details[k][4] == n && pl_near(pl_details[k][1], z), return(pl_variables[k])));
  pl_symbol(pl_li(n, z), if(z == 1, [1, 0, 0, n], [z, pl_log(z), pl_log(1 - z), n]));
}

\\ On the cut a polylogarithm is the limit from below, and its conjugate is the one from above.
pl_conjugate_symbol(k) =
{
  if(!#pl_details[k], return(if(imag(pl_values[k]), -1, 1) * pl_variables[k]));
  my([z, a, b, n] = pl_details[k]);
  if(imag(z), pl_polylogarithm(n, conj(z)), pl_variables[k] + if(real(z) > 1, 2*Pi*I*a^(n - 1)/(n - 1)!));
}

\\ Roots and polylogarithms are costly, and are asked for many times.
pl_memory = Map();
pl_remembered(f, argument) =
{
  my(key = [f, pl_digits, Str(argument)], result);
  if(!mapisdefined(pl_memory, key, &result), mapput(pl_memory, key, result = f(argument)));
  result;
}
pl_li(n, z) = pl_remembered(pair -> polylog(pair[1], pair[2]), [n, z]);
pl_polroots(f) = pl_remembered(polroots, f);
pl_polrootsreal(f) = [real(r) | r <- pl_polroots(f), pl_near(imag(r), 0)];

pl_conj(e) = vecsum([conj(m[1]) * vecprod(apply(pl_conjugate_symbol, m[2])) | m <- pl_monomials(e)]);
pl_real(e) = if(pl_is_number(e), real(e), (e + pl_conj(e))/2);
pl_imag(e) = if(pl_is_number(e), imag(pl_value(e)), (e - pl_conj(e))/(2*I));
pl_log(z) = pl_logarithm(log(pl_value(z)));
pl_arg(z) = pl_imag(pl_log(z));
pl_atan(z) = pl_logarithm(2*I*atan(pl_value(z)))/(2*I);
pl_asin(z) = pl_logarithm(I*asin(pl_value(z)))/I;
pl_acos(z) = pl_logarithm(I*acos(pl_value(z)))/I;
pl_atanh(z) = pl_logarithm(2*atanh(pl_value(z)))/2;
pl_asinh(z) = pl_logarithm(asinh(pl_value(z)));
pl_acosh(z) = pl_logarithm(acosh(pl_value(z)));
pl_abs(e) = abs(pl_value(e));
pl_sqrt(e) = sqrt(pl_value(e));
pl_sqrtn(e, n) = sqrtn(pl_value(e), n);
pl_exp(e) = pl_value(exp(pl_value(e)));
pl_sin(e) = sin(pl_value(e));
pl_cos(e) = cos(pl_value(e));
pl_tan(e) = tan(pl_value(e));
pl_cotan(e) = cotan(pl_value(e));
pl_sinh(e) = sinh(pl_value(e));
pl_cosh(e) = cosh(pl_value(e));
pl_tanh(e) = tanh(pl_value(e));

pl_order(n) = pl_require(type(n) == "t_INT" && n >= 2, Str("a function has the order ", n));
pl_zeta(n) = pl_order(n); if(pl_is_plain, zeta(n), pl_polylogarithm(n, 1));
pl_Catalan() = if(pl_is_plain, Catalan, pl_imag(pl_polylogarithm(2, I)));
pl_polylog(n, z, flag = 0) =
{
  if(flag, return(pl_zagier(n, z, flag)));
  if(n === 1, return(-pl_log(1 - z)));
  pl_order(n);
  if(pl_is_plain, pl_li(n, pl_value(z)), pl_polylogarithm(n, pl_value(z)));
}
pl_zagier(n, z, flag) =
{
  pl_require(flag == 3, "a polylogarithm has an unknown flag");
  pl_order(n);
  z = pl_value(z);
  my(whole = pl_polylog(n, z));
  if(z != 0 && z != 1,
    whole += sum(k = 1, n - 1, 2^k*bernfrac(k)/k!*pl_log(abs(z))^k*pl_polylog(n - k, z)));
  if(n % 2, pl_real(whole), pl_imag(whole));
}
pl_rogers(n, z) =
{
  pl_order(n);
  z = pl_value(z);
  if(z == 0 || z == 1, return(pl_polylog(n, z)));
  my(a = -pl_log(abs(z)));
  pl_polylog(n, z) + sum(r = 1, n - 1, (1 - (r == 1)/n)*a^(n - r)/(n - r)!*pl_polylog(r, z));
}

\\ Li_n(exp(2*Pi*I*t)) for 0 <= t < 1. At order 2 its real part is written as a polynomial in t.
\\ A periodic function of k is a combination of the exp(2*Pi*I*t*k).
pl_on_circle(n, t) =
{
  my(u = pl_polylogarithm(n, pl_exp(2*Pi*I*t)));
  if(n == 2, Pi^2*(t^2 - t + 1/6) + I*pl_imag(u), u);
}
pl_zetahurwitz(n, a) =
{
  pl_order(n);
  a = pl_fraction(pl_value(a));
  my(q = denominator(a), shift = ceil(a) - 1, b = a - shift);
  my(skipped = sum(k = shift, -1, 1/(b + k)^n) - sum(k = 0, shift - 1, 1/(b + k)^n));
  skipped + if(pl_is_plain, zetahurwitz(n, b),
    q^(n - 1)*sum(k = 0, q - 1, exp(-2*Pi*I*k*b)*pl_on_circle(n, k/q)));
}
pl_lfun(D, n) =
{
  pl_order(n);
  D = pl_value(D);
  pl_require(type(D) == "t_INT" && isfundamental(D), "a discriminant is not fundamental");
  my(q = abs(D), residues = [k | k <- [1..q], gcd(k, q) == 1]);
  if(pl_is_plain,
    vecsum([kronecker(D, k)*zetahurwitz(n, k/q) | k <- residues])/q^n,
    vecsum([kronecker(D, k)*pl_on_circle(n, frac(k/q)) | k <- residues])/sqrt(D));
}
