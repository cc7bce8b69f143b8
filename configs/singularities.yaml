# Classical singularities, at primes that divide their exponents and at primes that do not.
name: Classical singularities
experiments:
  - name: A_k curves
    polynomial: x^2 + y^(k + 1)
    parameters: {k: 1..5}
    <<: &everywhere
      primes: [2, 3, 5, 7, 101]
      mode: closed-form
      compare: brute
  - name: D_k curves
    polynomial: x^2*y + y^(k - 1)
    parameters: {k: 4..6}
    <<: *everywhere
  - name: E_6, E_7 and E_8 curves
    polynomial: [x^3 + y^4, x^3 + x*y^3, x^3 + y^5]
    <<: *everywhere
  - name: ADE surfaces
    polynomial: [x*y + z^3, x^2 + y^2*z + z^3, x^2 + y^3 + z^4, x^2 + y^3 + y*z^3, x^2 + y^3 + z^5]
    <<: *everywhere
  - name: Fermat cones
    polynomial: x^d + y^d + z^d
    parameters: {d: 2..5}
    <<: *everywhere
  - name: the Whitney umbrella
    polynomial: x^2 - y^2*z
    <<: *everywhere
