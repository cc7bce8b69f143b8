# The closed form alone, with no fit, suits large sweeps.
name: A sweep over primes
experiments:
  - name: a cubic and a double quadratic
    polynomial: (x^3 - a) * (x^2 + 1)^2
    parameters: {a: [2, 3]}
    primes: 2..5000
    mode: closed-form
