"""Claims that fail in a small place, and true ones that look false there. Each line is a claim and its conditions."""

import pytest

import symgrind
from symgrind.checker import decide_claim

FALSE = """
erf(20 + 1j) = 1
binomial(n, n + 1) = 0; integer(n)
Sum(Max(a - 1000, 0)*gamma(a)**k, (k, 1, n)) = n*Max(a - 1000, 0)*gamma(a); a > 0; n >= 1
diff(y**2, x) = 0; f(y) = x; function(f)
im(integrate(f(t)*exp(2j*pi*t), (t, 0, 1))) = 0; function(f); f(0) = f(1)
inverse_laplace_transform(w**2/(s*(s**2 + w**2)), s, t) = 1 + O(1/w**2); w >> 1
integrate(DiracDelta(x - z), (x, -oo, oo)) = 1; complex(z)
integrate(2*x, x) = 2*x**3/3; x = 1
integrate(DiracDelta(x - y)*integrate(x*y, (y, 0, 1)), (x, -oo, oo)) = 1/3
log(z*w) = log(z) + log(w); complex(z, w); re(z) >= 0; re(w) >= 0
180/pi*atan2(sin(x), cos(x)) ~ 57.3*x; x >= -pi; x <= pi
integrate(diff(f(x), x)/f(x)**2, (x, 0, 1)) = 1/f(0) - 1/f(1); function(f)
conjugate(f(z)) = f(conjugate(z)); function(f); complex(z)
sin(x)*sqrt(log(log(x))) = O(1); x >> 1
Abs(r) = r; r*sin(t) >= 0; t > 0; t <= pi
Abs(x) = x; x*y**a >= 0; y >= 0; a > 0
x = 1/2; atan(tan(x)) = 1/2
f(x) = 0; function(f); limit(f(x), x, oo) = 0
f(x) = x; function(f); integrate(f(x), x) = x**2/2 + 1 - x
f(x) = O(exp(x)); function(f); x >> 1
det(A + eye(2)) = 3; matrix(A); det(A) = 0
laplace_transform(exp(-t), t, s) = 1/2; complex(s); Abs(s) = 1
diff(x*a, x) = 2*a; x = a
k*(k + 1) ~ k; k << n; integer(k, n); k > 0
pi*log(x) ~ 3.14*log(100*x); x >> 1
inverse_laplace_transform(1/(s + a), s, t) = 1/2; s = a; a > 0
diff(log(diff(f(x, y), y, 2)), x, y) = 0; function(f)
diff(integrate(x**a, (x, 1, 2)), a) = 0; a = -1
diff(integrate(1/t, (t, 1, x)), x) = 0; x >= 1; x <= 1
diff(integrate(cos(n*t), (t, 0, pi)), n) = 0; integer(n); n > 0
Sum(diff(Abs(x)*sign(x), x), (k, 1, 2)) = 0; x = 0
limit(sin(pi*x), x, oo) + Sum(1, (k, 1, x)) = x
im(besselj(1/2, x)) = 0; x < 0
laplace_transform(1, t, s) > 0; complex(s)
Matrix([0.5, 51/100]) ~ Matrix([1/2, 1/4]) + Matrix([0, 1/4])
Matrix([[re(1j*sqrt(x))], [1]]) = Matrix([[0], [1]])
no_root(diff(sinc(x), x), x); x > -1; x < 1
y > 0; y = diff(x*Abs(x), x)
Sum(1, (k, 1, n + floor(x))) = n + x; n > 0; x > 0
(sin(x) + O(x**3))/x**2 = 1/x + O(x**3)
increasing(re(z), z); complex(z)
Abs(erf(1j*x)*(x - 6)*(x - 7)) = erfi(x)*(x - 6)*(x - 7); x > 0
det(A) = k; matrix(A); A = k
unique_root(n - 3, n); integer(n); n > log(8)/log(2)
cos(x)/sqrt(2) ~ 0.707; sin(x) = 0
301*(x + y)/25 ~ 12.0*x + 12*y
diff(trace(A*B), A) = B; matrix(A, B)
integrate(f(x)*sin(2*pi*x), (x, 0, n)) = 0; function(f); integer(n); f(x + 1) = f(x)
trace(A + eye(n)) = trace(A) + trace(eye(m)); matrix(A)
laplace_transform(Heaviside(1 - t), t, s) < 1; s > -1
diff(m*v(t), t) = m*diff(v(t), t); m = m0 - q*t; v(0) = v0; function(v)
im(H(1j*w)) = 0; H(0) = 2; function(H)
diff(s*H, s) = H; H = 1/(1 + s); s = 1j*w
1j*diff(y, x)**2 = 0; y = x**2
diff(z*w, z) = w; w - z**2 = 0; complex(w, z)
laplace_transform(y, t, s) = y/s; y + u = 1; u = exp(-t)
integrate(log(1 - 2*a*cos(x) + a**2), (x, 0, pi)) = 0; a > 0; a < 1.1; a != 1
limit(x**floor(1/x), x, 0) = 0
diff(Sum(x*Abs(x)*k, (k, 1, n)), x) > 0; n >= 1
f(t) = 1/3; function(f); f(x) = integrate(x*t, (t, 0, 1))
f(2*x) = x**3/3; function(f); f(x) = integrate(x**2, x)
im(integrate(sqrt(x), (x, -1, 1))) = 0
re(limit(1j*sin(1/x), x, 0)) = 0
limit(harmonic(n, -1), n, oo) = -1/12
acosh(x) ~ log(3*x); x >> 1
diff(x*y, x) = y; x = v*t; y = g*t**2/2
diff(f(x), x, 4)*diff(g(x), x, 4)*diff(h(x), x, 4)*diff(p(x), x, 4) = 0; function(f, g, h, p)
laplace_transform(y, t, s) = y/s; exp(-t) = y
inverse_laplace_transform(G/s, s, t) = G; G = 1/(s + 1)
tanh(x) = 2 + O(exp(-2*x))
1/(x + 1) = 2/x + O(1/(x + 1)**2)
n**3 = O(n**2); integer(n); n > 0
n**3 = O(n**2); integer(n); n << 1
Abs(H) = 1; 1/(1 + 1j*w) = H
Abs(H) = 1; H*(1 + 1j*w) = 1
(1 + 0.05)**20*P ~ 2.9*P
0.3*x ~ 0.2*x
0.3*sin(x) ~ 0.2*x; x << 1
diff(A*B, t) = diff(A, t)*diff(B, t); matrix(A); matrix(B)
diff(exp(1j*q), t) = -1j*exp(1j*q)*diff(q, t)
Abs(s)**2 = x; complex(s); s = sqrt(x)
integrate(DiracDelta(x - a)*sqrt(x), (x, 0, 1)) > 0; a < 1; a != 0
laplace_transform(exp(-t), t, s) <= 1; s > -1
integrate(diff(Heaviside(x), x), (x, -1, 1)) = 0
exp(-2**(1/3)*x) + x + 50 - sqrt((x + 50)**2) ~ exp(-1.25992*x)
6*x/5 ~ 1.1*x
diff(sin(pi*n), n) = 0; integer(n)
integrate(sin(pi*n), n) = 0; integer(n)
diff(x*Abs(x), x) >= 1; integer(x)
diff(x*Abs(x)**3, x) = 4*Abs(x)**3 + sign(x)**2 - 1
diff(x*Abs(x)**3, x) = 4*Abs(x)**3 + ceiling(x) - 1; 0 <= x < 1
diff(x*Abs(x)**3, x) = 4*Abs(x)**3 + ceiling(x**2) - 1; -1 < x < 1
diff(x*Abs(x), x) >= 1; x**2*(x - 1) >= 0
diff(integrate(sign(t - x), (t, -5, 5)), x) = 0; x = 1
diff(integrate(floor(t + x), (t, 0, 1)), x) = 0; x = 1/2
sinh(acoth(x + 1000)) > 0
integrate(diff(log(x), x), (x, -2, -1)) = -log(2)
limit(Sum(1, (k, 1, floor(x))) - x, x, oo) = 0
sqrt((x + 1000)**(2*a)) = (x + 1000)**a
((x/(1 + y))**2)**(y/(3 + 3*y)) = (x/(1 + y))**(2*y/(3 + 3*y))
(x**2)**(sin(y)/3 + 1) = x**(2*sin(y)/3 + 2)
((x + 1000)**a)**b = (x + 1000)**(a*b)
Min(x, Max(y, Min(x, z, 1000))) = Min(x, Max(y, z))
arg(conjugate(z + 1000)) = -arg(z + 1000); complex(z)
sqrt(1/(z + 1000)) = 1/sqrt(z + 1000); complex(z)
conjugate(asin(z/1000)) = asin(conjugate(z/1000)); complex(z)
z**n != 0; complex(z); integer(n); n > 0
Abs((1j*x)**(1/3)) > 0
im(asin(x)) = 0
((trace(A) + 1000)**2)**(1/2) = trace(A) + 1000; matrix(A)
f(-1) = -1; function(f); f(x) = x; x > 0
diff(f(x), x) = 2*x; function(f); f(x) = x**2; x = 1
limit(f(x)*exp(-x), x, oo) = 0; function(f)
sqrt((f(x) + 1000)**2) = f(x) + 1000; function(f); 0 < x < 1
inverse_laplace_transform(1/s, s, t) = 1; t < 0
Abs(x) = x + O(x**2); x != 0
x*sqrt(log(log(1/x))) = O(x); x > 0
sqrt(x**2 + 1) ~ x; Abs(x) >> 1
1/(1 + 1j*x) ~ 1 + 1j*x; x << 1
x ~ Abs(x); 2*Abs(x)/L << 1; L > 0
x ~ Abs(x); 1/x**2 >> 1
x ~ sin(x); sin(x) << 1
cos(x) ~ cos(2*x); x << 1
diff(Heaviside(x, a), a) = 0
exp(1j*x) ~ exp(2j*x); x << 1
exp(-x) ~ 2**(-x); x << 1
diff(f(n), n) = 1; function(f); f(n) = n; integer(n)
Sum(binomial(n, k)*(x - 1)**k, (k, 0, n)) = Piecewise((0, Eq(x, 0)), (x**n, True)); integer(n); n >= 0; 0 <= x < 1/2
(1 + x)**3 ~ (1 + x)**2; x << 1
sqrt(1 + x) ~ exp(x); x << 1
f(1/2) = 1/2; function(f); f(n) = n; integer(n)
conjugate(z) ~ z; Abs(z) << 1; complex(z)
re(z) = z + O(z**2); complex(z)
integrate(f(x), (x, 0, b)) = 0; function(f); f(b) = 0
(trace(A**0) - 1)*(trace(A**0) - 2)*(trace(A**0) - 3)*(trace(A**0) - 4) = 0; matrix(A)
Sum((-1)**k*k*binomial(n, k), (k, 0, n)) = 0; integer(n); 1 <= n <= 50
1.13*x ~ 2*x/sqrt(pi) + Max(0, 1 - Abs(x - 77))
exp(-2**(1/3)*x) + 1 - sign(x + 300)**2 ~ exp(-1.26*x)
x >= 100; x >= 3; x <= 2
"""

TRUE = """
maximum(laplace_transform(Heaviside(1 - t), t, s), s, 0); s >= 0
minimum(inverse_laplace_transform(1/(s*(s + 1)), s, t), t, 0); t >= 0
Abs(Z) = sqrt(R**2 + X**2); Z = R + j*X
V*sin(pi*13/25) ~ V*sin(0.5*pi)
sqrt(R**2) = R; h << L; R > L
Abs(x)*f(x) = x*f(x); function(f); f(x) >= sqrt(x)
exp(-x/7) + exp(-x/8) ~ exp(-0.1*x) + exp(-0.125*x)
trace(Matrix([[Abs(x), sqrt(x)], [0, 0]])) = x
cos(x) != 0; y = 1j*tan(x)
diff(x*y, x) = 2*y; x = 2*t; 2*y = 3*t
n >= 0; y = factorial(n); integer(n)
x != 0; x**x > 1/2
x + pi ~ x + 3.14159265358979323846264338327950288
diff((x - a)*x, x) = a; x = a
(N - n)/(N - 1) ~ 1; n << N; integer(n, N)
diff(L*q, t) = V; V = 1j*w*L*q
sqrt(2)*cos(x + 123) ~ 1.41*cos(x + 1.2e2)
diff(integrate(1/t, (t, 1, x)), x) = 1; x = 1
Product((-1)**k/2, (k, 1, oo)) = 0
limit(Sum(2 + (-1)**k, (k, 1, n)), n, oo) > 0
det(-2*A) = (-2)**(n - 1)*(-2)*det(A); matrix(A)
x/8 + y/3 ~ 0.13*x + 0.33*y
1/(1 + 1j*w*2*pi) = 1/(1 + 6.28j*w)
Matrix([[1, 2], [4, 5]])**-1 = 0.333*Matrix([[-5, 2], [4, -1]])
det(A) > 0; y = log(det(A)); matrix(A)
X = 0; Z = R + 1j*X; real(Z)
det(k*A) = k**n*det(A); matrix(A)
unique_root(diff(Abs(x - 1)**2, x), x)
limit(sign(sin(floor(x)))**2, x, oo) = 1
unique_root(Sum(1, (k, 1, 10*T)) - 5, T); T > 0
(1 + x)*(1 + x + O(x**2)) = 1 + 2*x + O(x**2)
(2/3)/(s/3 + 1/7) ~ 0.67/(0.33*s + 0.14)
inverse_laplace_transform(1/(s + 1), s, t) = exp(-2); t = 2
cos(x) = 0.00; x = 1.57
x**1.52 ~ x**1.5
det(2*A) = 2**n*det(A); matrix(A); integer(n); n > 0
unique_root((n - 2)*(n - 3), n); integer(n); n > 0; n < log(1000, 10)
1 - e**-1 = 0.632
exp(j*pi/4) = 0.707 + 0.707*j
integrate(1j*exp(t), t) = 1j*exp(t) + C
inverse_laplace_transform(1/(s + 1), s, t) = 1 - t; t << 1
diff(s*H, s) = H**2; H = 1/(1 + s); s = 1j*w
Abs(diff(x + 1j*y, x)) = sqrt(1 + diff(y, x)**2); y = x**2
sqrt(1 + eps) = 1 + eps/2; eps = h/R; h << R
sin(1000*pi*t) = sin(3.14e3*t)
cos(pi/4)*x + log(2)*y = 0.7*x + 0.7*y
sqrt(2)*x ~ 1.41*x + 0.0*y
f(t) = t/2; function(f); f(x) = integrate(x*t, (t, 0, 1))
f(x, x) = 2*x**2; function(f); f(x, y) = diff(x**2*y, x)
limit(log(x), x, -1) = 1j*pi
Piecewise((sqrt(1 - z**2), z > 1), (0, True)) = 1j*sqrt(z**2 - 1); z > 1
laplace_transform((a*exp(-t))**n, t, s) = a**n/(s + n); a > 0
5*sqrt(7)*x/9 ~ 0.556*2.65*x
beta(7/3, sign(2*x)**2) <= beta(7/3, 1); x != 0
inverse_laplace_transform(1/(s + 1/tau), s, t) = exp(-1); t = tau
integrate(f(x), (x, 0, L)) = q*L; function(f); f(x) = q
laplace_transform(y, t, s) = 1/(s + 1); y*exp(t) = 1
diff(z, x) = 1j*z; exp(1j*x) = z
integrate(sin(t)**2, (t, 0, n*pi)) = n*pi/2 + O(1/n); n >> 1; integer(n)
cos(pi*n)**2 + 1/n = 1 + O(1/n); integer(n); n >> 1
exp(2j*pi*n) + 1/n ~ 1; integer(n); n >> 1
cot(pi*n + 1/n) ~ n; integer(n); n >> 1
trace(A + eye(n)) = trace(A) + n; matrix(A)
A**2 - trace(A)*A + det(A)*eye(n) = 0; matrix(A); n = 2
inverse_laplace_transform(s/(s + 1), s, t) = -exp(-t); t > 0
limit(inverse_laplace_transform(1/(s + 1), s, t), t, 0) = 1
integrate(diff(Heaviside(x), x), (x, -1, 1)) = 1
x = 0.739; cos(x) = x
exp(1j*pi/4) = 0.707 + 0.707j
Matrix([[1/3, 2/3]]) = Matrix([[0.33, 0.67]])
sqrt(2)*f(x) = 1.41*f(x); function(f)
diff(sin(pi*n), n) = pi*(-1)**n; integer(n)
diff(integrate(sign(t - x), (t, -5, 5)), x) = -2; x = 1
diff(Sum(sin(k*x)/k, (k, 1, oo)), x) = -1/2; x = 1
diff(y, x) = 2*x; y = 4; y = x**2
diff(x*sqrt(x**2), x, 2) != 0
limit(Abs(x - a)/(x - a), x, a) = 1; 2*x > 2*a
Abs(asin(sin(10**200))) <= pi/2
n >= 1; integer(n); n = Abs(z); complex(z); z != 0
x != 0; y = 1j/x
x != 0; M = Matrix([[x]])**-1
integrate(DiracDelta(t)*y, (t, -1, 1)) = 1; y = cos(t)
laplace_transform(diff(Heaviside(t - 1), t), t, s) = exp(-s)
laplace_transform(exp(sqrt(t**2)), t, s) = 1/(s - 1)
laplace_transform(exp(-a*Abs(t)), t, s) = 1/(s + a)
laplace_transform(1, t, s) = 1/s; s = 2 + 1j
1/sin(x) = O(1/x)
inverse_laplace_transform(1/s, s, t) = 0; t < 0
laplace_transform(exp(t), t, s) = 1/(s - 1); t = 2
integrate(DiracDelta(x), (x, 0, 1)) = 1
limit(inverse_laplace_transform(1/s, s, t), t, 0, '-') = 0
sin(x)*(1 + x**2) ~ x*(1 + x**2); x << 1
laplace_transform(integrate(exp(2*u), (u, 0, t)), t, s) = 1/(s*(s - 2))
1/sin(x)**3 = 1/x**3 + O(1/x)
(n + 1)**3 = n**3 + O(n**2); integer(n)
sin(pi*n) + 1/(n + 1) ~ 1/n; integer(n); n >> 1
atan(tan(2*x + 4)) = 2*x + 4; -pi/2 < 2*x + 4 < pi/2
"""


def verdict_of(line):
    claim, *where = line.split("; ")
    return decide_claim(claim, where, {}, False).verdict


@pytest.mark.parametrize("line", FALSE.strip().splitlines())
def test_a_false_claim_does_not_hold(line):
    assert not verdict_of(line).holds


@pytest.mark.parametrize("line", TRUE.strip().splitlines())
def test_a_true_claim_is_not_refuted(line):
    assert verdict_of(line) != "refuted"


@pytest.mark.parametrize(
    "line", ["x = 0.749; cos(x) = x", "exp(1j*pi/4) = 0.707 + 0.717j", "trace(A + eye(n)) = trace(A) + 1; matrix(A)"]
)
def test_a_near_miss_is_still_refuted(line):
    assert verdict_of(line) == "refuted"


def test_the_root_of_a_huge_square_is_worked_out():
    assert symgrind.check("sqrt(3*(10**400 + 69)**2) = sqrt(3)*(10**400 + 69)").verdict == "proved"
