\\ PART 2: formal sums, in exact arithmetic.

pl_element(z, field) =
{
  my(is_polynomial = type(z) == "t_POL" && variable(z) == 'x && #select(pl_is_fraction, Vec(z)) == #z);
  pl_require(pl_is_fraction(z) || is_polynomial, "a point is not in the field");
  Mod(z, field);
}
pl_multiple(c) = pl_require(pl_is_fraction(c), "a multiple is not a fraction"); c;

\\ The points that the symmetries of order n join to z, each with its sign.
pl_orbit(n, z) =
{
  if(n > 2, return([[z, 1], [1/z, (-1)^(n - 1)]]));
  concat([[[w, 1], [1 - w, -1]] | w <- [z, 1/(1 - z), 1 - 1/z]]);
}

\\ Adds c*[z] to a formal sum of order n. It has a coefficient for the first point that is met of each
\\ orbit, and `orbits` takes each point to that one, with a sign. At even order the orbits of 1 and -1
\\ are left out. At odd order [-1] is a multiple of [1], and that must cancel.
pl_key(z) = Colrev(lift(z), poldegree(z.mod));
pl_add(~total, ~orbits, n, c, z) =
{
  pl_require(z != 0, "a point is 0");
  if((n % 2 == 0 && (z == 1 || z == -1)) || (n == 2 && (z == 2 || z == 1/2)), return);
  if(z == -1, [c, z] = [(2^(1 - n) - 1)*c, -z]);
  my(orbit, old = 0);
  if(!mapisdefined(orbits, pl_key(z), &orbit),
    orbit = [#orbits, 1];
    foreach(pl_orbit(n, z), w, mapput(orbits, pl_key(w[1]), [orbit[1], w[2]])));
  mapisdefined(total, orbit[1], &old);
  mapput(total, orbit[1], old + orbit[2]*c);
}

\\ A functional equation has polynomials in T, and terms [c, f, 1 - f] in which each function is a list
\\ of [j, e], for the product of the e-th powers of the polynomials j, counted from 0.
pl_s = varhigher("s");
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
  my(c = simplify(polcoef(q, 0, pl_T)));
  if(type(c) != "t_POLMOD", return(c == 1 || c == -1));
  my(f = minpoly(c));
  denominator(content(f)) == 1 && poliscyclo(f);
}

\\ Checks that the symbol of order n is zero. That is the sum of the c*f^(n - 2)*(f ^ (1 - f)), where
\\ f^(n - 2) is a power of a linear form in the factors. These may have the parameter s.
pl_check_functional(n, factors, terms) =
{
  pl_order(n);
  pl_require(![q | q <- factors, q == 0], "a factor is 0");
  my(counted = [j | j <- [1..#factors], !pl_is_root_of_unity(factors[j])]);
  my(symbol = matrix(#counted, #counted));
  foreach(terms, t,
    my(e = pl_exponents(t[2], #factors), g = pl_exponents(t[3], #factors));
    my([a, b] = pl_quotient(factors, e), [p, q] = pl_quotient(factors, g));
    pl_require(type(t[1]) == "t_INT", "a functional equation has a coefficient that is not an integer");
    pl_require(a*q + p*b == b*q, "a function and its complement do not add up to 1");
    [e, g] = [vecextract(e, counted), vecextract(g, counted)];
    symbol += t[1]*sum(j = 1, #e, e[j]*pl_variable(j))^(n - 2)*(e~*g - g~*e));
  pl_require(symbol == 0, "the symbol of a functional equation is not zero");
}

\\ The order of a polynomial's zero at the place u, and its first coefficient there.
pl_leading(field, q, u) =
{
  pl_require(q != 0, "a factor is 0");
  if(u === oo, return([-poldegree(q, pl_T), pollead(q, pl_T)]));
  q = subst(q, pl_T, pl_T + pl_element(u, field));
  my(order = 0);
  while(polcoef(q, order, pl_T) == 0, order++);
  [order, polcoef(q, order, pl_T)];
}

\\ Adds c times the value of a functional equation at u, less that at v, for the difference [c, u, v].
pl_add_difference(~total, ~orbits, field, n, factors, terms, difference) =
{
  for(side = 2, 3,
    my(leading = [pl_leading(field, q, difference[side]) | q <- factors]);
    foreach(terms, t,
      if(vecsum([p[2]*leading[p[1] + 1][1] | p <- t[2]]) == 0,
        my(z = Mod(1, field)*vecprod([leading[p[1] + 1][2]^p[2] | p <- t[2]]));
        pl_add(~total, ~orbits, n, (-1)^side*difference[1]*t[1], simplify(z)))));
}

\\ Polynomials in T at the parameter s, from the coefficients q[i + 1][k + 1] of T^i*s^k in each.
pl_factors(lists, s) =
{
  [Polrev([sum(k = 1, #row, pl_multiple(row[k])*s^(k - 1)) | row <- q], pl_T) | q <- lists];
}

\\ Checks that a section's relations add up to its terms.
pl_add_up(field, section, equations) =
{
  my([n, is_conjugate, terms, five_term, functional, uses] = section, total = Map(), orbits = Map());
  pl_require(n == 2 || !#five_term, "a five-term relation is used above order 2");
  foreach(terms, t, pl_add(~total, ~orbits, n, -t[1], pl_element(t[2], field)));
  foreach(five_term, r,
    my(a = pl_element(r[2], field), b = pl_element(r[3], field), ratio = b/a, last = (1 - a)/(1 - b));
    foreach([[1, a], [-1, b], [1, ratio], [-1, ratio*last], [1, last]], t,
      pl_require(t[2] != 1, "a five-term relation has the point 1");
      pl_add(~total, ~orbits, n, r[1]*t[1], t[2])));
  foreach(functional, equation,
    my(factors = [Polrev([pl_element(c, field) | c <- q], pl_T) | q <- equation[1]]);
    pl_check_functional(n, factors, equation[2]);
    foreach(equation[3], difference, pl_add_difference(~total, ~orbits, field, n, factors, equation[2], difference)));
  foreach(uses, use,
    my([order, lists, functions] = equations[use[5] + 1], s = pl_element(use[4], field));
    pl_require(order == n, "a functional equation is used at another order");
    pl_add_difference(~total, ~orbits, field, n, pl_factors(lists, s), functions, use));
  pl_require(#total == 0 || Mat(total)[, 2] == 0, "the relations do not add up to the terms");
}

\\ The common denominator of the multiples of all the terms and relations of a section.
pl_denominator(section) =
{
  my(lists = concat([section[3], section[4], section[6]], [equation[3] | equation <- section[5]]));
  lcm([denominator(pl_multiple(entry[1])) | list <- lists; entry <- list]);
}
