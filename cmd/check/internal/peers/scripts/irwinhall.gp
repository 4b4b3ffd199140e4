\\ The exact Irwin-Hall distribution function at n = 10000, x = 45001/10:
\\ integers over one denominator, on as many threads as nbthreads allows.
n = 10000; a = 45001; d = 10;
row = binomial(n);
export(n, a, d, row);
print(parsum(k = 0, (a - 1) \ d, (-1)^k * row[k + 1] * (a - k*d)^n) / (n! * d^n));
quit
