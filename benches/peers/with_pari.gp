\\ Root counts in PARI/GP: a digit tree that follows only the multiple roots.

\\ The product of the distinct linear factors over F_p.
linearpart(h, p) = if (poldegree(h) < 2, h, gcd(h, lift(Mod(Mod(1, p) * 'x, h)^p) - 'x));

squarefreeparts(f) =
{
  my(parts = List(), repeated = gcd(f, f'), rest = f / repeated, e = 1);
  while (poldegree(rest) > 0,
    my(deeper = gcd(rest, repeated));
    listput(parts, [rest / deeper, e]);
    repeated /= deeper; rest = deeper; e++);
  Vec(parts);
}

\\ g(r + p*x), modulo p^n unless n is 0.
child(g, r, p, n) =
{
  if (n && poldegree(g) > n, g = lift(Mod(g, p^n) % Mod('x - r, p^n)^n));
  g = subst(subst(g, 'x, 'x + r), 'x, p * 'x);
  if (n, lift(Mod(g, p^n)), g);
}

\\ N_t for a primitive f: on its exact squarefree parts, or on f to the precision that matters.
count(f, p, t, byparts) =
{
  my(total = 0, balls = List([[if (byparts, squarefreeparts(f), [[f, 1]]), 0, 0]]));
  while (#balls,
    my([parts, depth, s] = balls[#balls], live = List(), whole = Mod(1, p));
    listpop(balls);
    foreach (parts, part,
      my([g, e] = part, v = if (g == 0, t, valuation(g, p)), image);
      s += e * v;
      if (s >= t, break);
      g /= p^v; image = Mod(lift(Mod(g, p)), p);
      if (poldegree(image) > 0, listput(live, [g, e, image]); whole *= image));
    if (s >= t, total += p^(t - depth); next);
    if (!#live, next);
    my(roots = linearpart(whole, p), repeated = if (whole' == 0, roots, gcd(roots, whole')));
    foreach (live, part,
      my(simple = poldegree(gcd(roots / repeated, part[3])));
      if (simple > 0, total += simple * p^(t - depth + (s - t) \ part[2])));
    if (poldegree(repeated) > 0,
      foreach (lift(polrootsmod(repeated)), r,
        listput(balls, [[[child(q[1], r, p, if (byparts, 0, t - s)), q[2]] | q <- live], depth + 1, s]))));
  total;
}

\\ The sum of N_t over the primes up to `last`.
sweep(f, last, t) =
{
  my(exceptional = polresultant(f, f'), total = 0);
  forprime (p = 2, last, total += if (exceptional % p, #polrootsmod(f, p), count(f, p, t, 0)));
  total;
}
