name: Cryptographic primes
experiments:
  - name: near-double roots
    polynomial:
      - (x^2 - 4)^2 - p^6
      - x^2 * (x^2 + 486662x + 1)
    primes:
      - 2^127 - 1
      - 57896044618658097711785492504343953926634992332820282019728792003956564819949   # 2^255 - 19
      - 2^256 - 2^32 - 977
      - 2^521 - 1
    compare: ideals
