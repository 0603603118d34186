\\ Planted combinations for `fit`, and a loop of PARI's lindep on them.

\\ Writes basis.txt and targets.txt in the folder, and prints each target's coefficients. Numerators and the
\\ common denominator are below the height.
plant(folder, size, count, height, digits) =
{
  my(basis, row, file);
  setrand(1);
  localprec(digits + 30);
  basis = vector(size, i, 1 + random(1.));
  file = fileopen(Str(folder, "/basis.txt"), "w");
  for (i = 1, size, filewrite(file, Strprintf("b%d = %.*f", i, digits, basis[i])));
  fileclose(file);
  file = fileopen(Str(folder, "/targets.txt"), "w");
  for (i = 1, count,
    row = vector(size, j, random(2 * height - 1) - height + 1) / (1 + random(height - 1));
    filewrite(file, Strprintf("t%d = %.*f", i, digits, row * basis~));
    print(strjoin(row, " ")));
  fileclose(file);
}

\\ Prints the mean seconds of lindep on the first targets, or "over" if the patience ran out on the first.
lindep_loop(folder, count, digits, patience) =
{
  my(basis, targets, start, done = 0, seconds, relation);
  default(realprecision, digits);
  basis = readvec(Str(folder, "/basis.txt"));
  targets = readvec(Str(folder, "/targets.txt"));
  start = getwalltime();
  for (i = 1, count,
    relation = alarm(patience, lindep(concat(targets[i], basis)));
    if (type(relation) == "t_ERROR", break);
    done++;
    seconds = (getwalltime() - start) / 1000.);
  if (done, printf("%.6f\n", seconds / done), print("over"));
}
