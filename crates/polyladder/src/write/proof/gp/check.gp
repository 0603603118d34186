\\ PART 3: the derivatives of an equation, and their values.

\\ A linear form in logarithms, as a row of fractions with one for each symbol.
pl_row(e) =
{
  my(row = vector(#pl_values));
  foreach(pl_monomials(e), m,
    pl_require(#m[2] == 0 || (#m[2] == 1 && !#pl_details[m[2][1]]), "a relation is not linear in logarithms");
    if(#m[2], row[m[2][1]] = pl_fraction(m[1]), row[1] = pl_fraction(m[1]/(I*Pi))));
  row;
}

\\ The real and the imaginary part of each relation, as rows.
pl_relation_rows(relations) =
{
  my(rows = List());
  foreach(relations, relation,
    my(row = pl_row(relation), real_part = vector(#row, k, if(imag(pl_values[k]), 0, row[k])));
    pl_require(pl_near(row*Col(pl_values), 0), "a relation is false");
    listput(rows, real_part);
    listput(rows, row - real_part));
  rows;
}

\\ Entry k of this vector is symbol k in terms of those that the relations leave free. Here i*Pi stays
\\ free, and the symbols in the set `own` are written in terms of each other.
pl_eliminate(rows, own) =
{
  my(n = #pl_values, forms = matid(n));
  foreach(rows, row,
    my(r = vector(n));
    for(k = 1, n, if(row[k], r += row[k]*forms[k, ]));
    my(used = [k | k <- [1..n], r[k]], foreign = setminus(used, own));
    if(#used,
      my(pivot = vecmax(if(#foreign, foreign, used)));
      pl_require(pivot > 1, "a relation is false");
      for(k = 1, n, if(forms[k, pivot], forms[k, ] -= forms[k, pivot]/r[pivot]*r))));
  [vecsum([forms[k, j]*pl_variables[j] | j <- [1..n], forms[k, j]]) | k <- [1..n]];
}

\\ Whether the relations make a formula zero as a polynomial.
pl_cancels(e, rows) =
{
  my(forms = subst(pl_eliminate(rows, [1]), pl_variables[1], I*Pi));
  e = vecsum([m[1]*vecprod([forms[k] | k <- m[2]]) | m <- pl_monomials(e)]);
  !#[m | m <- pl_monomials(e), !pl_near(m[1], 0)];
}

\\ The position of a number in pl_points, to which it is added if it is new.
pl_point(z) =
{
  for(p = 1, #pl_points, if(pl_near(pl_points[p], z), return(p)));
  listput(pl_points, z);
  #pl_points;
}

\\ Makes pl_points the points of the sections, after 1 and -1. Entry n of the result has the terms of
\\ the sections of order n as the columns of a matrix, with [1] and [-1] as in pl_add.
pl_spans(field, generator, sections, highest) =
{
  pl_points = List([1, -1]);
  my(placed = s -> [[pl_multiple(t[1]), pl_point(subst(lift(pl_element(t[2], field)), 'x, if(s[2], conj(generator), generator)))] | t <- s[3]]);
  my(sums = apply(placed, sections), spans = vector(highest, n, matrix(#pl_points, 1)));
  for(s = 1, #sections,
    my(n = sections[s][1], column = vectorv(#pl_points));
    pl_order(n);
    foreach(sums[s], t, column[t[2]] += t[1]);
    column[1] = if(n % 2, column[1] + (2^(1 - n) - 1)*column[2], 0);
    column[2] = 0;
    spans[n] = matconcat([spans[n], column]));
  spans;
}

\\ A part of weight n as [Q, C, logs]. It is Q plus the sum of the C[p, r]*Li_r at the point p, where Q
\\ and the C[p, r] are rational polynomials in the free symbols. A lower weight is made up to n by i*Pi.
\\ Entry p of logs has log z and log(1 - z) for the point p.
pl_split(e, n, rows) =
{
  my(monomials = [m | m <- pl_monomials(e), !pl_near(m[1], 0)], count = #pl_points);
  my(logs = vector(count, p, [0, 0]), places = vector(#pl_values), own = [1]);
  foreach(Set([k | m <- monomials; k <- m[2], #pl_details[k]]), k,
    places[k] = pl_point(pl_details[k][1]);
    pl_require(places[k] <= count, "the terms are not those of the equation");
    logs[places[k]] = apply(pl_row, pl_details[k][2..3]);
    own = setunion(own, Set([j | row <- logs[places[k]]; j <- [1..#row], row[j]])));
  my(forms = pl_eliminate(rows, own), Q = 0, C = matrix(count, n));
  foreach(monomials, m,
    my(polylogs = [k | k <- m[2], #pl_details[k]], others = [forms[k] | k <- m[2], !#pl_details[k]]);
    my(order = vecsum([pl_details[k][4] | k <- polylogs]), missing = n - order - #others);
    pl_require(#polylogs < 2, "a term has two polylogarithms");
    pl_require(missing >= 0, "a term is above the weight of its part");
    my(term = pl_fraction(m[1]/(I*Pi)^missing)*pl_variables[1]^missing*vecprod(others));
    if(order, C[places[polylogs[1]], order] += term, Q += term));
  [Q, C, [[if(row, row*forms~, 0) | row <- pair] | pair <- logs]];
}

\\ The derivative by the free symbol u. That of Li_r(z) is Li_(r - 1)(z) times that of log z.
pl_derivative(Q, C, logs, u) =
{
  my(D = apply(c -> deriv(c, u), C));
  Q = deriv(Q, u);
  for(p = 1, #logs,
    my(slope = deriv(logs[p][1], u));
    if(slope,
      for(r = 2, #C - 1, D[p, r] += slope*C[p, r + 1]);
      Q -= slope*C[p, 2]*logs[p][2]));
  simplify([Q, D]);
}

\\ The formal sums in a column of C, one for each monomial.
pl_formal_sums(column) =
{
  my(sums = Map());
  for(p = 1, #column,
    foreach(pl_monomials(column[p]), m,
      my(one = vectorv(#column));
      mapisdefined(sums, m[2], &one);
      one[p] = m[1];
      mapput(sums, m[2], one)));
  [mapget(sums, monomial) | monomial <- Vec(sums)];
}

\\ A common denominator of Q, of C, and of the multiples that write C's formal sums in the sections.
pl_common_denominator(Q, C, spans) =
{
  my(M = lcm([denominator(m[1]) | m <- pl_monomials(Q)]));
  for(r = 2, #C,
    foreach(pl_formal_sums(C[, r]), one,
      my(multiples = matinverseimage(spans[r], one));
      pl_require(#multiples, "the terms are not those of the equation");
      M = lcm([M, denominator(one), denominator(multiples)])));
  M;
}

\\ Checks that [Q, C] of weight n is zero, after its derivatives. If they are zero, it is a multiple of
\\ eta^n/(M*n!*(n + 1)!*w^n), where eta = 2*Pi*I/w and M is `scale` times its own denominator. Twice a
\\ symbol is a logarithm in the field, which costs 2^n. The result is 0 if more digits are needed.
pl_vanishes(~known, n, Q, C, logs, spans, w, scale) =
{
  if((Q == 0 && C == 0) || mapisdefined(known, [Q, C]), return(1));
  pl_require(n > 1, "the logarithms do not cancel");
  foreach(variables([Q, C, logs]), u,
    if(u != pl_variables[1],
      my([P, D] = pl_derivative(Q, C, logs, u));
      if(!pl_vanishes(~known, n - 1, P, D, logs, spans, w, scale), return(0))));
  my(N = scale*pl_common_denominator(Q, C, spans)*n!*(n + 1)!*(2*w^2)^n);
  if(N*pl_tiny > 1, return(0));
  my(value = Q + sum(p = 1, #logs, sum(r = 2, #C, if(C[p, r], C[p, r]*pl_li(r, pl_value(pl_points[p]))))));
  pl_require(N*abs(pl_value(value)) < 1, Str("the multiple of Pi^", n, " is not zero"));
  mapput(known, [Q, C], 1);
  1;
}

\\ A multiple of every n for which eulerphi(n) divides the degree.
pl_unity(degree) = vecprod([p^(1 + valuation(degree, p)) | p <- primes([2, degree + 1]), degree % (p - 1) == 0]);

pl_check(digits, equation, certificate) =
{
  localprec(digits);
  pl_start(digits, 0);
  my(difference = equation(), [field, generator, is_torsion, relations, parts, sections, equations] = certificate('x));
  pl_element(field, field);
  generator = pl_value(generator);
  pl_require(polisirreducible(field) && pl_near(subst(field, 'x, generator), 0), "there is no field");

  my(rows = pl_relation_rows(relations));
  pl_require(pl_cancels(difference - vecsum([pl_value(part[1])*part[3] | part <- parts]), rows),
    "the parts do not add up to the difference of the sides");

  \\ The points and logarithms are in the field of the generator and its conjugate.
  my(d = poldegree(field), w = lcm([pl_unity(d*k) | k <- [1..if(imag(generator), d, 1)]]));
  my(highest = vecmax(concat([[2], [part[2] | part <- parts], [section[1] | section <- sections]])));
  my(spans = pl_spans(field, generator, sections, highest));
  my(scale = lcm(apply(pl_denominator, sections)) * if(is_torsion, 64*pl_unity(2*d), 1));
  foreach(parts, part,
    pl_order(part[2]);
    my([Q, C, logs] = pl_split(part[3], part[2], rows), known = Map());
    if(!pl_vanishes(~known, part[2], Q, C, logs, spans, w, scale), return(0)));
  if(is_torsion,
    pl_require(highest == 2, "there is no proof by torsion above order 2");
    pl_require(polsturm(field) == d, "the field is not totally real"),
    foreach(equations, e, pl_check_functional(e[1], pl_factors(e[2], pl_s), e[3]));
    foreach(sections, section, pl_add_up(field, section, equations)));

  pl_start(digits, 1);
  pl_require(pl_near(equation(), 0), "the sides differ");
  1;
}

\\ The digits of the longest integer, or power of an integer, in the text of a function.
pl_longest_number(f) =
{
  my(longest = 0, number = 0, base = 0);
  foreach(Vec(Vecsmall(Str(f, " "))), code,
    my(letter = strchr(code), digit = code - Vecsmall("0")[1]);
    if(0 <= digit && digit <= 9, number = 10*number + digit; next);
    if(number, longest = max(longest, if(base, ceil(number*log(base)/log(10)), #Str(number))));
    if(number || (letter != "(" && letter != "-"), base = if(letter == "^", number, 0));
    number = 0);
  longest;
}

\\ An equation is a function that gives the difference of its sides. A certificate is a function of x.
\\ It gives the field, its generator, whether the proof is by torsion, the relations, each part as
\\ [factor, weight, value], the sections, and the shared functional equations as [order, factors, terms].
\\ A section is [order, whether x stands for the conjugate of the generator, terms, five-term relations,
\\ its own functional equations, uses of the shared ones]. A use is [c, u, v, s, position from 0].
pl_proved = 0;
pl_report(number, digits, equation, certificate) =
{
  iferr(
    digits += 300 + 2*pl_longest_number(equation);
    while(!pl_check(digits, equation, certificate), digits *= 2);
    pl_proved++;
    print("equation ", number, ": proved"),
    failure, print("equation ", number, ": NOT proved: ", if(errname(failure) == "e_USER", component(failure, 1)[1], failure)));
  pl_memory = Map();
}
pl_finish(count) = quit(pl_proved != count);
