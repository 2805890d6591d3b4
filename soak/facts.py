"""Textbook facts from which claims are built. Each is true for all u and v at which both of its sides are real."""

from soak.claims import Claim


def _facts(table: str) -> list[Claim]:
    """Facts are parted by ";" or a new line, and their conditions by "if" and "and"."""
    entries = (entry.strip().partition(" if ") for line in table.splitlines() for entry in line.split(";"))
    return [Claim(text, tuple(where.split(" and ")) if where else (), True) for text, _, where in entries if text]


def _rows(table: str) -> list[list[str]]:
    entries = (entry for line in table.splitlines() for entry in line.split(";") if entry.strip())
    return [[cell.strip() for cell in entry.split(" : ")] for entry in entries]


ALGEBRA = _facts("""
(u + v)**2 = u**2 + 2*u*v + v**2; (u**2 - v**2)/(u - v) = u + v; u/u = 1; u**0 = 1; u + v - v = u; 0*u = 0
sqrt(u**2) = Abs(u); sqrt(u**2) = u if u >= 0; sqrt(u)**2 = u; sqrt(u*v) = sqrt(u)*sqrt(v); cbrt(u**3) = u
Abs(u) = -u if u <= 0; sign(u) = 1 if u > 0; u**2 > 0 if u != 0; u + 1 > u
""")

IDENTITIES = ALGEBRA + _facts("""
sqrt(u*v) = sqrt(-u)*sqrt(-v); sqrt(1/u) = 1/sqrt(u); (u**2)**(3/2) = u**3 if u >= 0; root(u**4, 4) = abs(u)
real_root(u**3, 3) = u; real_root(-u, 3) = -real_root(u, 3); Rational(u, 2) = u/2; (u**v)**2 = u**(2*v) if u > 0
(u**2)**v = u**(2*v) if u > 0; (-1)**(2*u) = 1 if integer(u); sqrt(u**2*(u - 1)) = u*sqrt(u - 1)
sqrt(u**2*(u - 1)) + u = u*(sqrt(Abs(u - 1)) + 1); sqrt(-u**2) = u; sqrt(u + 2*sqrt(u - 1)) = 1 + sqrt(u - 1)
sqrt(u - 2*sqrt(u - 1)) = sqrt(u - 1) - 1 if u >= 2; exp(u + v) = exp(u)*exp(v); exp(log(u)) = u; ln(exp(u)) = u
log(u**2) = 2*log(Abs(u)); log(u*v) = log(u) + log(v); log10(10**u) = u; log(u, 2) = log(u)/log(2); 0**u = 0
sin(u)**2 + cos(u)**2 = 1; sin(2*u) = 2*sin(u)*cos(u); cos(u + v) = cos(u)*cos(v) - sin(u)*sin(v)
tan(u)*cot(u) = 1; sec(u)**2 = 1 + tan(u)**2; csc(u)*sin(u) = 1; tan(u/2) = sin(u)/(1 + cos(u)); u*sinc(u) = sin(u)
sqrt(1 - cos(u)**2) = sin(u) if 0 <= u <= pi; sin(pi*u) = 0 if integer(u); cos(pi*u) = (-1)**u if integer(u)
sinc(u) = sinc(-u); cosh(u)**2 - sinh(u)**2 = 1; tanh(u)*coth(u) = 1; sech(u)**2 = 1 - tanh(u)**2
csch(u) = 2/(exp(u) - exp(-u)); asin(sin(u)) = u if -pi/2 <= u <= pi/2; acos(cos(u)) = u if 0 <= u <= pi
atan(tan(u)) = u if -pi/2 < u < pi/2; asin(u) + acos(u) = pi/2; cos(asin(u)) = sqrt(1 - u**2)
atan(u) + atan(1/u) = pi/2 if u > 0; atan(u) + acot(u) = pi/2 if u >= 0; acot(-u) = -acot(u) if u != 0
atan(u) + atan(v) = atan((u + v)/(1 - u*v)) if u*v < 1; 2*atan(u) = asin(2*u/(1 + u**2)) if -1 <= u <= 1
sin(acot(u)) = 1/sqrt(1 + u**2) if u >= 0; asec(u) + acsc(u) = pi/2; tan(asec(u)) = sqrt(u**2 - 1) if u > 0
atan2(u, v) = atan(u/v) if v > 0; atan2(-u, v) = -atan2(u, v) if u != 0; cos(atan2(u, v)) = v/sqrt(u**2 + v**2)
asinh(u) = log(u + sqrt(u**2 + 1)); acosh(cosh(u)) = u if u >= 0; atanh(u) = log((1 + u)/(1 - u))/2
acoth(u) = atanh(1/u); asech(u) = acosh(1/u); acsch(u) = log((1 + sqrt(1 + u**2))/u) if u > 0
Abs(u*v) = Abs(u)*Abs(v); Abs(u + v) = Abs(u) + Abs(v) if u*v >= 0; u*sign(u) = Abs(u); sign(u)**2 = 1 if u != 0
sign(u) = 2*Heaviside(u) - 1; Heaviside(u)**2 = Heaviside(u) if u != 0; Heaviside(u) + Heaviside(-u) = 1
sign(u**2) = 1 if u != 0; Max(u, v) + Min(u, v) = u + v; max(u, -u) = Abs(u); min(u, v) = u if u <= v
floor(u + 1) = floor(u) + 1; floor(-u) = -ceiling(u); ceiling(u) = floor(u) + 1 if 0 < u < 1; frac(u) = u - floor(u)
floor(u) + floor(u + 1/2) = floor(2*u); floor(u) = u if integer(u); floor(floor(u)/2) = floor(u/2)
frac(u) + frac(-u) = 1 if 1 < u < 2; Mod(u + 3, 3) = Mod(u, 3); Mod(Mod(u, 6), 3) = Mod(u, 3)
Mod(u, v) = u if 0 <= u < v; Mod(2*Mod(u, 3), 3) = Mod(2*u, 3); Mod(u**2 + u, 2) = 0 if integer(u)
Mod(Mod(u, 3)**2, 3) = Mod(u**2, 3) if integer(u); Piecewise((u, u > 0), (-u, True)) = Abs(u)
Piecewise((1, u >= 0), (0, True)) = Heaviside(u) if u != 0; Piecewise((0, Eq(u, v)), (1, True)) = sign(u - v)**2
Piecewise((u, (u > 0) & (u < 1)), (0, (u <= 0) | (u > 2))) = u*Heaviside(u) if u < 1
gamma(u + 1) = u*gamma(u); factorial(u) = gamma(u + 1); gamma(u)*gamma(1 - u) = pi/sin(pi*u)
loggamma(u) = log(gamma(u)); digamma(u + 1) = digamma(u) + 1/u; harmonic(u) = harmonic(u - 1) + 1/u
trigamma(u) - polygamma(1, u + 1) = 1/u**2; binomial(u, 2) = u*(u - 1)/2 if u >= 0; beta(u, 1) = 1/u if u > 0
fibonacci(u + 2) = fibonacci(u + 1) + fibonacci(u) if integer(u); erf(u) + erfc(u) = 1; erfi(-u) = -erfi(u)
erfinv(erf(u)) = u; erfc(erfcinv(u)) = u; LambertW(u)*exp(LambertW(u)) = u; LambertW(u*exp(u)) = u if u >= -1
lowergamma(2, u) + uppergamma(2, u) = 1; uppergamma(1, u) = exp(-u); E1(u) = -Ei(-u) if u > 0; li(exp(u)) = Ei(u)
expint(2, u) = exp(-u) - u*E1(u) if u > 0; Shi(u) + Chi(u) = Ei(u); Si(-u) = -Si(u); polylog(1, u) = -log(1 - u)
fresnels(-u) = -fresnels(u); fresnelc(-u) = -fresnelc(u); zeta(2)*u = pi**2*u/6; besseli(1, -u) = -besseli(1, u)
besselj(0, u) + besselj(2, u) = 2*besselj(1, u)/u; besselk(1/2, u) = sqrt(pi/(2*u))*exp(-u)
bessely(1/2, u) = -sqrt(2/(pi*u))*cos(u); airyai(u)*airybiprime(u) - airyaiprime(u)*airybi(u) = 1/pi
""")

INEQUALITIES = _facts("""
u**2 >= 0; u**2 + v**2 >= 2*u*v; u + 1/u >= 2 if u > 0; u**2 > 0 if u != 0; u**3 >= u if u >= 1; sqrt(u) >= 0
u**2 >= u if integer(u); 2*u != 1 if integer(u); 1/u < 1/v if 0 < v < u; sqrt(u*v) <= (u + v)/2 if u >= 0 and v >= 0
exp(u) >= 1 + u; exp(u) > 0; log(u) <= u - 1; u*log(u) >= u - 1; 2**u >= u**2 if u >= 4; u**u > 1/2 if u > 0
sin(u) <= 1; cos(u) >= 1 - u**2/2; sin(u) < u if u > 0; tan(u) > u if 0 < u < pi/2; Abs(sec(u)) >= 1; sinc(u) <= 1
cosh(u) >= 1; tanh(u) < 1; coth(u) > 1 if u > 0; sech(u) <= 1; atan(u) < pi/2; acot(u) <= pi/2; acos(u) >= 0
asin(u) >= u if u >= 0; atan2(u, v) <= pi; acosh(u) >= 0; asec(u) != pi/2; u*acot(u) >= 0; asinh(u) <= u if u >= 0
Abs(u + v) <= Abs(u) + Abs(v); Abs(u) >= u; Max(u, v) >= u; Min(u, v) <= (u + v)/2; sign(u) <= 1; Heaviside(u) >= 0
floor(u) <= u; floor(u) > u - 1; ceiling(u) >= u; frac(u) >= 0; frac(u) < 1; Mod(u, v) < v if v > 0
floor(u + v) >= floor(u) + floor(v); erf(u) < 1; erfc(u) > 0; gamma(u) > 0 if u > 0; LambertW(u) >= -1; Si(u) < 2
besselj(0, u) <= 1; besseli(0, u) >= 1; zeta(u) > 1 if u > 1; elliptic_k(u) >= elliptic_e(u) if u >= 0
airyai(u) > 0 if u > -2; digamma(u) < log(u); Ci(u) < 1; fresnels(u) >= 0 if u >= 0; sqrt(u**2*(u - 1)) + u >= 0
""")

# A function of u, and its derivative wherever it has one.
DERIVATIVES = _rows("""
u**3 : 3*u**2; 1/u : -1/u**2; sqrt(u) : 1/(2*sqrt(u)); u**u : u**u*(log(u) + 1); 2**u : 2**u*log(2); exp(u) : exp(u)
log(u) : 1/u; log(Abs(u)) : 1/u; u*log(u) - u : log(u); sin(u) : cos(u); cos(u) : -sin(u); tan(u) : sec(u)**2
cot(u) : -csc(u)**2; sec(u) : sec(u)*tan(u); csc(u) : -csc(u)*cot(u); sinh(u) : cosh(u); cosh(u) : sinh(u)
tanh(u) : sech(u)**2; coth(u) : -csch(u)**2; sech(u) : -sech(u)*tanh(u); csch(u) : -csch(u)*coth(u)
asin(u) : 1/sqrt(1 - u**2); acos(u) : -1/sqrt(1 - u**2); atan(u) : 1/(1 + u**2); acot(u) : -1/(1 + u**2)
atan(1/u) : -1/(1 + u**2); atan2(1, u) : -1/(1 + u**2); atan2(u, -1) : -1/(1 + u**2); atan(tan(u)) : 1
asec(u) : 1/(Abs(u)*sqrt(u**2 - 1)); acsc(u) : -1/(Abs(u)*sqrt(u**2 - 1)); asinh(u) : 1/sqrt(u**2 + 1)
acosh(u) : 1/sqrt(u**2 - 1); atanh(u) : 1/(1 - u**2); acoth(u) : 1/(1 - u**2); asech(u) : -1/(u*sqrt(1 - u**2))
acsch(u) : -1/(Abs(u)*sqrt(1 + u**2)); asin(sin(u)) : sign(cos(u)); atan(2*tan(u)) : 2/(1 + 3*sin(u)**2)
Abs(u) : sign(u); u*Abs(u) : 2*Abs(u); sign(u) : 0; u*Heaviside(u) : Heaviside(u); floor(u) : 0; frac(u) : 1
u*ceiling(u) : ceiling(u); Mod(u, 2) : 1; Max(u, 0)**2 : 2*Max(u, 0); Min(u, 1) : Heaviside(1 - u)
real_root(u, 3) : 1/(3*real_root(u, 3)**2); Piecewise((u**2, u < 1), (2*u - 1, True)) : 2*Min(u, 1)
sinc(u) : (cos(u) - sinc(u))/u; erf(u) : 2*exp(-u**2)/sqrt(pi); erfc(u) : -2*exp(-u**2)/sqrt(pi)
erfi(u) : 2*exp(u**2)/sqrt(pi); erfinv(u) : sqrt(pi)*exp(erfinv(u)**2)/2; gamma(u) : gamma(u)*digamma(u)
loggamma(u) : digamma(u); digamma(u) : trigamma(u); Ei(u) : exp(u)/u; Si(u) : sinc(u); Ci(u) : cos(u)/u
Shi(u) : sinh(u)/u; Chi(u) : cosh(u)/u; li(u) : 1/log(u); fresnels(u) : sin(pi*u**2/2); fresnelc(u) : cos(pi*u**2/2)
LambertW(u) : 1/(u + exp(LambertW(u))); airyai(u) : airyaiprime(u); airybiprime(u) : u*airybi(u)
besselj(0, u) : -besselj(1, u); besseli(0, u) : besseli(1, u); polylog(2, u) : -log(1 - u)/u
lowergamma(2, u) : u*exp(-u); elliptic_e(u) : (elliptic_e(u) - elliptic_k(u))/(2*u)
""")

# A function of u, and its limit as u falls to 0.
LIMITS = _rows("""
sin(u)/u : 1; (1 - cos(u))/u**2 : 1/2; (exp(u) - 1)/u : 1; u*log(u) : 0; u**u : 1; (1 + u)**(1/u) : E; exp(-1/u) : 0
atan(1/u) : pi/2; acot(u) : pi/2; acot(-u) : -pi/2; sign(u) : 1; Heaviside(-u) : 0; floor(-u) : -1; ceiling(u) : 1
floor(cos(u)) : 0; floor(sin(u)/u) : 0; frac(-u) : 1; Mod(-u, 3) : 3; Abs(u)/u : 1; u*floor(1/u) : 1; u*sin(1/u) : 0
tanh(1/u) : 1; erf(1/u) : 1; floor(tanh(1/u)) : 0; u*gamma(u) : 1; sqrt(1/u**2 + 1/u) - 1/u : 1/2; 1/log(u) : 0
1/u - cot(u) : 0; atan2(-u, -1) : -pi; Si(1/u) : pi/2; LambertW(u)/u : 1; u*zeta(1 + u) : 1; Max(u, u**2)/u : 1
Piecewise((1, u > 0), (2, True)) : 1; u/(2 + sin(1/u)) : 0; besselj(1, u)/u : 1/2; sign(exp(-1/u)) : 1
""")

# An integrand in u, the ends, and the value; "none" if the integral diverges.
INTEGRALS = _rows("""
exp(-u) : 0 : oo : 1; u*exp(-u) : 0 : oo : 1; exp(-u**2) : -oo : oo : sqrt(pi); 1/(1 + u**2) : -oo : oo : pi
sech(u)**2 : -oo : oo : 2; exp(-Abs(u)) : -oo : oo : 2; 1/u**2 : 1 : oo : 1; 1/sqrt(u) : 0 : 1 : 2; log(u) : 0 : 1 : -1
sin(u)/u : 0 : oo : pi/2; Abs(u) : -1 : 2 : 5/2; sign(u) : -1 : 3 : 2; floor(u) : 0 : 3 : 3; Max(u, 1) : 0 : 2 : 5/2
sqrt(1 - u**2) : -1 : 1 : pi/2; 1/(2 + cos(u)) : 0 : 2*pi : 2*pi/sqrt(3); sqrt(1 - cos(u)**2) : 0 : 2*pi : 4
acot(u) : -1 : 1 : 0; 1/sqrt(Abs(u)) : -1 : 1 : 4; exp(-u)*sin(u) : 0 : oo : 1/2; u/(exp(u) - 1) : 0 : oo : pi**2/6
Piecewise((u, u < 1), (3, True)) : 0 : 2 : 7/2; 1/u : -1 : 1 : none; 1/u**2 : -1 : 1 : none; tan(u) : 0 : pi : none
sin(u) : 0 : oo : none; u/(1 + u**2) : -oo : oo : none; 1/(u*log(u)) : 2 : oo : none; sec(u)**2 : 0 : pi : none
""")

# Bell-shaped functions of u, and their integrals over the whole line.
PEAKS = _rows("""
exp(-u**2) : sqrt(pi); exp(-u**4) : 2*gamma(5/4); sech(u) : pi; 1/(1 + u**2)**2 : pi/2; exp(-cosh(u)) : 2*besselk(0, 1)
Max(0, 1 - Abs(u)) : 1; exp(-u**2)*cos(u) : sqrt(pi)*exp(-1/4); exp(-u**2)/(1 + u**2) : pi*E*erfc(1)
""")

SUMS = _facts("""
Sum(k, (k, 1, n)) = n*(n + 1)/2; Sum(k**2, (k, 1, n)) = n*(n + 1)*(2*n + 1)/6; Sum(u, (k, 0, n)) = (n + 1)*u
Sum(u**k, (k, 1, n)) = u*(1 - u**n)/(1 - u); Sum(1/(k*(k + 1)), (k, 1, n)) = n/(n + 1); Sum(1/k, (k, 1, n)) <= n
Sum((-1)**k, (k, 1, n)) = ((-1)**n - 1)/2; Sum(binomial(n, k), (k, 0, n)) = 2**n; Sum(1/k, (k, 1, n)) = harmonic(n)
Sum(k*factorial(k), (k, 1, n)) = factorial(n + 1) - 1; Sum(floor(k/2), (k, 1, n)) = floor(n**2/4)
Sum(Min(k, 20), (k, 1, n)) = n*(n + 1)/2 if n <= 20; Sum(fibonacci(k), (k, 1, n)) = fibonacci(n + 2) - 1
Sum(floor(k/25), (k, 1, n)) = 0 if n < 25; Sum(Abs(k - u), (k, 1, n)) = n*(n + 1)/2 - n*u if u <= 1
Product(k, (k, 1, n)) = factorial(n); Product(1 + 1/k, (k, 1, n)) = n + 1; Product(u, (k, 1, n)) = u**n
Product(k - 20, (k, 1, n)) != 0 if n < 20; Product(1 - 1/k**2, (k, 2, oo)) = 1/2; Sum(1/k**2, (k, 1, oo)) = pi**2/6
Sum(u**k, (k, 1, oo)) = u/(1 - u) if -1 < u < 1; Sum(u**k/factorial(k), (k, 1, oo)) = exp(u) - 1
Sum(u**k/k, (k, 1, oo)) = -log(1 - u) if -1 <= u < 1; Sum(k/2**k, (k, 1, oo)) = 2; Sum((-1)**k/k, (k, 1, oo)) = -log(2)
""")

SHAPES = _facts("""
increasing(u**3, x); increasing(exp(u), x); increasing(u + sin(u), x); increasing(u*Abs(u), x); increasing(erf(u), x)
increasing(u + floor(u), x); increasing(tan(u), x) if -1 < u < 1; increasing(u**2, x) if u >= 0; increasing(log(u), x)
decreasing(1/u, x) if u > 0; decreasing(acot(u), x) if u >= 0; decreasing(cos(u), x) if 0 <= u <= 3
increasing(frac(u), x) if 0 <= u < 1; increasing(Max(u, 0), x) if u >= 0; decreasing(u*exp(-u), x) if u >= 1
convex(u**4, x); convex(cosh(u), x); convex(u**2 + Abs(u), x); convex(1/u**2, x) if u > 0; concave(sqrt(u), x)
concave(atan(u), x) if u >= 0; convex(u**2 - Abs(u), x) if u >= 0; convex(u**2 + sign(u), x) if u > 0
no_root(u**2 + 1, x); no_root(exp(u) - u, x); no_root(u**2, x) if u > 0; no_root(1/u, x); no_root(sign(u), x) if u < 0
unique_root(u**3 + u, x); unique_root(u**2 - 1, x) if u > 0; unique_root(log(u), x); unique_root(u*exp(u), x)
unique_root(floor(u), x) if -1/2 < u <= 0; minimum(u**2, x, c); minimum(Abs(u), x, c); maximum(exp(-u**2), x, c)
minimum(exp(u) - u, x, c); maximum(cos(u), x, c); minimum(u**2 - u**3, x, c) if u < 1; maximum(acot(u), x, c)
""")

# Each is true for all complex u and v at which both of its sides have a value.
COMPLEX = _facts("""
Abs(u)**2 = u*conjugate(u); re(u) + 1j*im(u) = u; Abs(u*v) = Abs(u)*Abs(v); conjugate(u/v) = conjugate(u)/conjugate(v)
re(1/u) = re(u)/Abs(u)**2; im(u*v) = re(u)*im(v) + im(u)*re(v); exp(1j*u) = cos(u) + 1j*sin(u); Abs(exp(u)) = exp(re(u))
sin(1j*u) = 1j*sinh(u); cosh(u)**2 - sinh(u)**2 = 1; tan(1j*u) = 1j*tanh(u); Abs(u)*exp(1j*arg(u)) = u; exp(log(u)) = u
sqrt(u)**2 = u; sqrt(u**2) = u if re(u) > 0; log(u) = log(Abs(u)) + 1j*arg(u); log(exp(u)) = u if -3 < im(u) < 3
arg(conjugate(u)) = -arg(u) if im(u) != 0; conjugate(sqrt(u)) = sqrt(conjugate(u)) if im(u) != 0; u**(1/3)*u**(2/3) = u
log(1/u) = -log(u) if re(u) > 0; log(u**2) = 2*log(u) if re(u) > 0; arg(u) = atan(im(u)/re(u)) if re(u) > 0
Abs(u**(1/3)) > 0 if u != 0; u**3 != 0 if u != 0; re(u) <= Abs(u); re(sqrt(u)) >= 0; arg(u) < pi if im(u) != 0
Abs(u) > 0 if u != 0; exp(u) != 0; asin(sin(u)) = u if -1 < re(u) < 1; gamma(u + 1) = u*gamma(u); erf(1j*u) = 1j*erfi(u)
conjugate(asin(u)) = asin(conjugate(u)) if im(u) != 0; im(acos(re(u))) = 0 if -1 < re(u) < 1
u**2 = Abs(u)**2 if im(u) = 0
""")

MATRICES = _facts("""
transpose(A*B) = transpose(B)*transpose(A); (A*B)**-1 = B**-1*A**-1; det(A*B) = det(A)*det(B); trace(A*B) = trace(B*A)
(A + B)**2 = A**2 + A*B + B*A + B**2; A*(B + C) = A*B + A*C; det(transpose(A)) = det(A); det(A**-1) = 1/det(A)
trace(B**-1*A*B) = trace(A); transpose(A**-1) = transpose(A)**-1; A**-1 - B**-1 = A**-1*(B - A)*B**-1
trace(A*B*C) = trace(C*A*B); (B*A*B**-1)**2 = B*A**2*B**-1; trace(A + x*B) = trace(A) + x*trace(B)
""")

# Each fails for most matrices, or at most sizes.
NO_LAWS_OF_MATRICES = [
    text
    for (text,) in _rows("""
A*B = B*A; transpose(A*B) = transpose(A)*transpose(B); (A*B)**-1 = A**-1*B**-1; det(A + B) = det(A) + det(B)
(A + B)*(A - B) = A**2 - B**2; trace(A*B*C) = trace(B*A*C); det(2*A) = 4*det(A); trace(A)**2 - trace(A**2) = 2*det(A)
det(-A) = det(A); det(A - transpose(A)) = 0; trace(A*B) = trace(A)*trace(B); det(A) != 0
sqrt((trace(A) + 1000)**2) = trace(A) + 1000
""")
]

# Each is true of all smooth f and g.
RULES = _facts("""
diff(f(u)*g(x), x) = diff(f(u), x)*g(x) + f(u)*diff(g(x), x); diff(f(u)**2, x) = 2*f(u)*diff(f(u), x)
diff(f(x)/g(x), x) = (diff(f(x), x)*g(x) - f(x)*diff(g(x), x))/g(x)**2; diff(log(f(u)), x) = diff(f(u), x)/f(u)
diff(exp(x)*f(u), x) = exp(x)*(f(u) + diff(f(u), x)); diff(f(x - 2*t), t, 2) = 4*diff(f(x - 2*t), x, 2)
x*diff(f(x*y), x) = y*diff(f(x*y), y); f(u)**2 + g(x)**2 >= 2*f(u)*g(x); sqrt(f(u)**2) = Abs(f(u))
diff(x*f(x), x, 2) = 2*diff(f(x), x) + x*diff(f(x), x, 2); diff(y*f(x), x) = 2*x*f(x) + y*diff(f(x), x) if y = x**2
integrate(f(t) + 2*g(t), (t, 0, 1)) = integrate(f(t), (t, 0, 1)) + 2*integrate(g(t), (t, 0, 1))
""")

# Each fails for some smooth f, but for few that come to mind.
NO_RULES = _facts("""
limit(f(x)*exp(-x**2), x, oo) = 0; sqrt((f(x) + 10**6)**2) = f(x) + 10**6 if 0 < x < 1; f(x)**2 > 0
f(x) < exp(x**2 + 99); limit(x**4/(f(x) - f(0) + x**4), x, 0) = 0; f(-1) = -1 if f(x) = x and x > 0
f(x) = 0 if diff(f(x), x) = 0; diff(f(x), x) = 2*x if f(x) = x**2 and x = 1; f(x)*g(y) = f(y)*g(x)
diff(f(x), x)**2 + diff(f(x), x, 2)**2 + f(x)**2 > 0; integrate(diff(f(t), t)/f(t)**2, (t, 0, 1/9)) = 1/f(0) - 1/f(1/9)
Abs(f(x) + 10**6) = f(x) + 10**6 if 0 < x < 1
""")

# A function of t, its Laplace transform, and its rate of growth.
TRANSFORMS = _rows("""
1 : 1/s : 0; t : 1/s**2 : 0; t**3 : 6/s**4 : 0; exp(3*t) : 1/(s - 3) : 3; sin(2*t) : 2/(s**2 + 4) : 0
2**t : 1/(s - log(2)) : 1; cos(t) : s/(s**2 + 1) : 0; t*sin(t) : 2*s/(s**2 + 1)**2 : 0; cosh(2*t) : s/(s**2 - 4) : 2
sinh(t) : 1/(s**2 - 1) : 1; 1/sqrt(t) : sqrt(pi/s) : 0; 1 - exp(-t) : 1/(s*(s + 1)) : 0; DiracDelta(t) : 1 : 0
DiracDelta(t - 2) : exp(-2*s) : 0; Min(t, 1) : (1 - exp(-s))/s**2 : 0; exp(Abs(t)) : 1/(s - 1) : 1
sin(t)**2 : 2/(s*(s**2 + 4)) : 0
""")

# A function of u, and the first terms of its series at 0. The last is only ever a remainder.
SERIES = _rows("""
sin(u) : u : -u**3/6 : u**5/120; cos(u) : 1 : -u**2/2 : u**4/24; exp(u) : 1 : u : u**2/2 : u**3/6
tan(u) : u : u**3/3 : u**5; log(1 + u) : u : -u**2/2 : u**3/3; sqrt(1 + u) : 1 : u/2 : -u**2/8 : u**3/16
1/(1 - u) : 1 : u : u**2 : u**3; atan(u) : u : -u**3/3 : u**5/5; tanh(u) : u : -u**3/3 : u**5
cot(u) : 1/u : -u/3 : -u**3/45; besselj(0, u) : 1 : -u**2/4 : u**4; erf(u) : 2*u/sqrt(pi) : -2*u**3/(3*sqrt(pi)) : u**5
u/(exp(u) - 1) : 1 : -u/2 : u**2/12 : u**4; asinh(u) : u : -u**3/6 : u**5; exp(1j*u) : 1 : 1j*u : -u**2/2 : -1j*u**3/6
1/(1 + 1j*u) : 1 : -1j*u : -u**2 : 1j*u**3
""")

COEFFICIENTS = ["2/sqrt(pi)", "sqrt(2)", "pi", "sqrt(3)", "E", "log(10)", "180/pi", "4/3", "2**(1/3)", "gamma(1/3)"]
