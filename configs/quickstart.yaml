# Each job is one polynomial at one prime. It counts the roots mod p^t, fits P(x) to the
# counts, and proves the fit against the closed form.
name: Quickstart
experiments:
  - name: squares
    polynomial: [x^2, x^2 - p^2]      # the letter p stands for the prime
    primes: 3
    compare: [ideals, brute]          # more methods that must agree
  - name: monomials
    polynomial: x^e
    parameters: {e: 3..4}
    primes: 2
    formula: {zeta: (1 - 1/p) / (1 - T^e/p)}   # your conjecture, checked exactly in each job
  - name: cusp
    polynomial: y^2 - x^3
    primes: 5
