# Zúñiga-Galindo's formula for polynomials that split over Q, beside the other methods.
name: The split case
experiments:
  - name: close-roots
    polynomial: (x - 1)^2 * (x - 1 - p^k)
    parameters: {k: 1..6}
    primes: [2, 3, 5..13]
    terms: 60
    compare: [split, ideals, brute]
  - name: roots that are not p-integral
    polynomial: (2x - 1)^2 * (3x + 1) * (x - 5)^3
    primes: 2..7
    compare: [split, ideals, brute]
  - name: monomials
    polynomial: x^e
    parameters: {e: [1, 2, 5]}
    primes: 2..50
    formula: {zeta: (1 - 1/p) / (1 - T^e/p)}
