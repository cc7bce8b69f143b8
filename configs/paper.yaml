# The cases of Cheng, Gao, Rojas and Wan's "Counting Roots of Polynomials Over Prime Power Rings",
# by their deterministic algorithm. docs/methods.md says which step each one exercises.
name: The tree of ideals
experiments:
  - name: simple roots lift uniquely
    polynomial: x^3 - x
    primes: [3, 5]
    method: ideals
    compare: [digits, brute]
  - name: a multiple root lifts to none or to many
    polynomial: [x^2 - p, x^2 - p^2, x^2 - p^3, p*x]
    primes: [3, 5]
    method: ideals
    compare: [digits, brute]
  - name: multiplicities of p or more
    polynomial: (x^p - x)^p + p^7
    primes: [2, 3, 5]
    method: ideals
    compare: [digits, brute]
  - name: a tower of three generators
    polynomial: (((x^2 - 1)^2 - p^2)^2 - p^6)^2 - p^20
    primes: 7
    method: ideals
    compare: digits
