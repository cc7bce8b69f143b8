# x^2 - 3^40 has the counts of x^2 up to t = 40, so a short fit looks stable and is wrong.
# The first experiment is meant to end as `insufficient`, which gives the run exit status 3.
name: A stable fit is not a proof
experiments:
  - name: thirty terms
    polynomial: x^2 - p^40
    primes: 3
    terms: 30
  - name: as many as it takes
    polynomial: x^2 - p^40
    primes: 3
