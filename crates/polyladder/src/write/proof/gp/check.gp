\\ SECOND HALF: the certificate.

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

\\ Row k of this matrix is symbol k in terms of those that the relations leave free. Here i*Pi stays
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
  matconcat([forms[, k] | k <- [1..n], forms[k, k]]);
}

\\ A formula as [c, products]: c[k] is the coefficient of the dilogarithm k, and each [q, j, k] of the
\\ products is q times the logarithms j and k. A lower weight is made up to 2 by i*Pi.
pl_split(e) =
{
  my(c = vector(#pl_values), products = List());
  foreach(pl_monomials(e), m,
    my(weight = vecsum([if(#pl_details[k], 2, 1) | k <- m[2]]), padded = concat(m[2], [1, 1]));
    pl_require(weight <= 2, "a term has a weight above 2");
    if(#pl_details[padded[1]],
      c[padded[1]] = m[1],
      listput(products, [m[1]/(I*Pi)^(2 - weight), padded[1], padded[2]])));
  [c, Vec(products)];
}

\\ The symmetric matrix of a sum of products, in the free symbols.
pl_quadratic(products, forms) =
{
  my(Q = matrix(#forms, #forms));
  foreach(products, p, Q += p[1]*(forms[p[2], ]~*forms[p[3], ]));
  (Q + Q~)/2;
}

pl_element(z, field) =
{
  my(is_polynomial = type(z) == "t_POL" && variable(z) == 'x && #select(pl_is_fraction, Vec(z)) == #z);
  pl_require(pl_is_fraction(z) || is_polynomial, "a point is not in the field");
  Mod(z, field);
}
pl_multiple(c) = pl_require(pl_is_fraction(c), "a multiple is not a fraction"); c;

\\ Adds c*[z] to a formal sum. It has a coefficient for the first point that is met of each orbit, and
\\ `orbits` takes each point to that one, with a sign. The orbit of 1/2 has order 2, and is left out.
pl_key(z) = Colrev(lift(z), poldegree(z.mod));
pl_add(~total, ~orbits, c, z) =
{
  pl_require(z != 0 && z != 1, "a point is 0 or 1");
  if(z == 2 || z == -1 || z == 1/2, return);
  my(orbit, old = 0);
  if(!mapisdefined(orbits, pl_key(z), &orbit),
    orbit = [#orbits, 1];
    foreach([z, 1/(1 - z), 1 - 1/z], w,
      mapput(orbits, pl_key(w), orbit);
      mapput(orbits, pl_key(1 - w), [orbit[1], -1])));
  mapisdefined(total, orbit[1], &old);
  mapput(total, orbit[1], old + orbit[2]*c);
}

\\ A functional equation has polynomials in T, and terms [c, f, 1 - f] in which each function is a list
\\ of [j, e], for the product of the e-th powers of the polynomials j, counted from 0.
pl_T = varhigher("T");
pl_exponents(powers, count) =
{
  my(e = vector(count));
  foreach(powers, p,
    pl_require(type(p[2]) == "t_INT", "an exponent is not an integer");
    e[p[1] + 1] += p[2]);
  e;
}
pl_quotient(factors, e) = [prod(j = 1, #e, factors[j]^max(s*e[j], 0), pl_T^0) | s <- [1, -1]];
pl_is_root_of_unity(q) =
{
  if(poldegree(q, pl_T), return(0));
  my(f = minpoly(polcoef(q, 0, pl_T)));
  denominator(content(f)) == 1 && poliscyclo(f);
}

\\ Each term as [c, the numerator of f, its denominator], if the sum of the c*(f ^ (1 - f)) is zero.
pl_functional(field, factors, terms) =
{
  factors = [Polrev([pl_element(c, field) | c <- q], pl_T) | q <- factors];
  pl_require(![q | q <- factors, q == 0], "a factor is 0");
  my(n = #factors, wedge = matrix(n, n), functions = List());
  foreach(terms, t,
    my(e = pl_exponents(t[2], n), g = pl_exponents(t[3], n));
    my([a, b] = pl_quotient(factors, e), [p, q] = pl_quotient(factors, g));
    pl_require(type(t[1]) == "t_INT", "a functional equation has a coefficient that is not an integer");
    pl_require(a*q + p*b == b*q, "a function and its complement do not add up to 1");
    wedge += t[1]*(e~*g - g~*e);
    listput(functions, [t[1], a, b]));
  my(counted = [j | j <- [1..n], !pl_is_root_of_unity(factors[j])]);
  pl_require(vecextract(wedge, counted, counted) == 0, "the symbol of a functional equation is not zero");
  functions;
}

\\ The limit of a/b at the place u, or 0 if it is infinite.
pl_limit(field, a, b, u) =
{
  if(u === oo, return(if(poldegree(a) == poldegree(b), pollead(a)/pollead(b), 0)));
  [a, b] = subst([a, b], pl_T, pl_T + pl_element(u, field));
  my(order = valuation(a, pl_T));
  if(order == valuation(b, pl_T), polcoef(a, order, pl_T)/polcoef(b, order, pl_T), 0);
}

\\ Checks that a section's relations add up to its terms.
pl_add_up(field, section) =
{
  my([terms, five_term, functional] = section, total = Map(), orbits = Map());
  foreach(terms, t, pl_add(~total, ~orbits, -t[1], pl_element(t[2], field)));
  foreach(five_term, r,
    my(a = pl_element(r[2], field), b = pl_element(r[3], field), ratio = b/a, last = (1 - a)/(1 - b));
    foreach([[1, a], [-1, b], [1, ratio], [-1, ratio*last], [1, last]], t,
      pl_add(~total, ~orbits, r[1]*t[1], t[2])));
  foreach(functional, equation,
    foreach(pl_functional(field, equation[1], equation[2]), f,
      foreach(equation[3], difference,
        for(side = 2, 3,
          my(z = Mod(1, field)*pl_limit(field, f[2], f[3], difference[side]));
          if(z != 0 && z != 1, pl_add(~total, ~orbits, (-1)^side*difference[1]*f[1], z))))));
  pl_require(#total == 0 || Mat(total)[, 2] == 0, "the five-term relations do not add up");
}

\\ The multiples of all the terms and relations of a section.
pl_multiples(section) =
{
  my(lists = concat(section[1..2], [equation[3] | equation <- section[3]]));
  [pl_multiple(entry[1]) | list <- lists; entry <- list];
}

\\ Checks that the dilogarithms with the coefficients c are the terms of the sections. The second of
\\ these is at the complex conjugate of the generator.
pl_match(c, field, generator, sections) =
{
  my(rest = List([[c[k], pl_details[k][1]] | k <- [1..#c], c[k]]), roots = [generator, conj(generator)]);
  for(s = 1, #sections,
    foreach(sections[s][1], t, listput(rest, [-t[1], subst(lift(pl_element(t[2], field)), 'x, roots[s])])));
  foreach(rest, t,
    pl_require(vecsum([u[1] | u <- Vec(rest), pl_near(u[2], t[2])]) == 0, "the terms are not those of the equation"));
}

\\ A multiple of every n for which eulerphi(n) divides the degree.
pl_unity(degree) = vecprod([p^(1 + valuation(degree, p)) | p <- primes([2, degree + 1]), degree % (p - 1) == 0]);

\\ Checks that a part is zero. It gives 0 if that needs more digits.
pl_check_part(field, generator, is_torsion, rows, value, sections) =
{
  my([c, products] = pl_split(value), d = poldegree(field));
  c = apply(pl_fraction, c);
  products = [[pl_fraction(p[1]), p[2], p[3]] | p <- products];
  my(multiples = concat(concat([c], apply(pl_multiples, sections))));
  pl_match(c, field, generator, sections);

  my(logs = [[c[k], pl_row(pl_details[k][2]), pl_row(pl_details[k][3])] | k <- [1..#c], c[k]]);
  my(forms = pl_eliminate(rows, [k | k <- [1..#c], k == 1 || #[l | l <- logs, l[2][k] || l[3][k]]]));
  my(Q = pl_quadratic(products, forms), slope = 2*Q);
  foreach(logs, l, slope -= l[1]*((l[2]*forms)~*(l[3]*forms)));
  for(k = 2, #forms, pl_require(slope[k, ] == 0, "the logarithms do not cancel"));

  \\ Twice a symbol is a logarithm in the field of the generator and its conjugate. Hence 48 for 12.
  my(w = lcm([pl_unity(d*k) | k <- [1..if(imag(generator), d, 1)]]));
  my(N = 48 * w^2 * lcm(concat(apply(denominator, multiples), denominator(Q))));
  if(is_torsion, N *= 64*pl_unity(2*d));
  if(N*pl_tiny > 1, return(0));
  pl_require(N*abs(pl_value(value)) < 1, "the multiple of Pi^2 is not zero");
  if(is_torsion,
    pl_require(polsturm(field) == d, "the field is not totally real"),
    foreach(sections, section, pl_add_up(field, section)));
  1;
}

pl_check(digits, equation, certificate) =
{
  localprec(digits);
  pl_start(digits, 0);
  my(difference = equation(), [field, generator, is_torsion, relations, parts] = certificate('x));
  pl_element(field, field);
  generator = pl_value(generator);
  pl_require(polisirreducible(field) && pl_near(subst(field, 'x, generator), 0), "there is no field");

  my(rows = pl_relation_rows(relations));
  my([c, products] = pl_split(difference - vecsum([pl_value(part[1])*part[2] | part <- parts])));
  pl_require(pl_near(normlp(c), 0) && pl_near(normlp(pl_quadratic(products, pl_eliminate(rows, [1]))), 0),
    "the parts do not add up to the difference of the sides");
  foreach(parts, part, if(!pl_check_part(field, generator, is_torsion, rows, part[2], part[3]), return(0)));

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
\\ It gives the field, its generator, whether the proof is by torsion, the relations, and each part as
\\ [factor, value, sections]. A section is [terms, five-term relations, functional equations].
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
