# The ADE singularities at every prime at once, with their topological and monodromy zeta functions.
name: ADE singularities for all p
experiments:
  - name: A_k curves
    polynomial: x^2 + y^(k + 1)
    parameters: {k: 1..6}
    <<: &everything
      primes: all
      topological: true
      monodromy: true
  - name: D_k curves
    polynomial: x^2*y + y^(k - 1)
    parameters: {k: 4..7}
    <<: *everything
  - name: E_6, E_7 and E_8 curves
    polynomial: [x^3 + y^4, x^3 + x*y^3, x^3 + y^5]
    <<: *everything
  - name: A_k surfaces
    polynomial: x*y + z^(k + 1)
    parameters: {k: 1..4}
    <<: *everything
  - name: D_k surfaces
    polynomial: x^2 + y^2*z + z^(k - 1)
    parameters: {k: 4..6}
    <<: *everything
  - name: E_6, E_7 and E_8 surfaces
    polynomial: [x^2 + y^3 + z^4, x^2 + y^3 + y*z^3, x^2 + y^3 + z^5]
    <<: *everything
