"""What looks wrong to a careless checker, and is not."""

import pytest

INNOCENT = [
    r"$x^2 - 1 = 2x + 2$",
    r"$100/3 = 33$ and $123 \cdot 456 = 56000$ and $2/3 = 0.66$ and $2/3 = 0.67$",
    r"$3.14 \cdot 2.5^2 = 19.63$, $\pi \cdot 100^2 = 31400$, $1.23 - 1.22 = 0.004$",
    r"$0.5 \cdot 0.01 = 5$ mm; $2000 \cdot 3 = 6\,\text{kW}$; $5\,\text{mm} = 0.005\,\mathrm{m}$",
    r"$v = \frac{\pi \cdot 50 \cdot 1000}{1000} = 157$ м/мин $= 2.6$ м/с",
    r"$\omega = 3000\,\text{rpm} = 314\,\text{rad/s}$, $n = 3000\ \text{rpm} = 50\,\text{s}^{-1}$",
    r"$L = 2 mm = 0.002 m$",
    r"$\sin 30 = 0.5$, $\arctan 1 = 45^\circ$, $\log 1000 = 3$, $\log 8 = 3$, $\cos 60^{\circ} = 1/2$",
    r"$T = 20 + 273 = 293$ K, $T = 25^\circ C = 298 K$",
    r"$\frac{45}{60} = 75\%$, $\frac{45}{60}\cdot 100 = 75\%$, $0.75 = 75\,\%$",
    r"$7 + 8 = 3 \pmod{12}$, $7 + 8 \equiv 3$",
    r"$x = 10/2 = 5 \pm 0.1$, $g = 9.7/0.99 = 9.81(2)$",
    r"$y = \sqrt{x^2} = x$, $y = \sqrt{(a-b)^2} = b - a$, $y = \arcsin(\sin x) = x$",
    r"$y = \cos(n\pi) = (-1)^n$, $b = \sin(n\pi + x) = (-1)^n \sin x$",
    r"$y = \ln(x+1)^2 = 2\ln(x+1)$",
    r"With $\phi^2 = \phi + 1$ we have $\phi^3 = \phi^2 + \phi = 2\phi + 1$.",
    r"As $p + q = 1$, $s = p^2 + pq + q = p + q$.",
    r"With $a = 2c$ and $b = 3c$, $s = a + b = 4a - b$.",
    r"Solving $f(x) = x^2 - 1 = 2x + 2$ gives two roots.",
    r"$$y = 2x + 1 = 3x - 2 \Rightarrow x = 3$$",
    r"$z = (1+i)^2 = 2i$",
    r"$M = (A+B)^T = A^T + B^T$",
    r"$dy = d(x^2) = 2x\,dx$",
    r"$g = f(x+h) = f(x) + h f(x)$",
    r"$\frac{dy}{dx} = 2x$, $\frac{d}{dx}(xy) = x y^2$, $\frac{d}{dx}(x^2 - 2x) = 0$",
    r"$\int_0^1 c x\,dx = 1$, $\int_0^L F\,dx = FL/2$, $\int_0^a x dx = 2$",
    r"$\int \frac{dx}{x} = \ln|x| + C$, $\int 2\sin x\cos x\,dx = \sin^2 x + C = -\cos^2 x + C$",
    r"$\int 2x\cos x^2 dx = \int \cos u\,du = \sin u + C$",
    r"$\int_0^1 x^{a-2} dx = \frac{1}{a-1}$, $\int_0^\infty e^{-(a-b)t}dt = \frac{1}{a-b}$",
    r"$\int_0^1 e^{-x^2}dx = 0.747$, $\int_0^1 e^{-x^2}dx \approx 0.73$, $\int_0^{1.57} \cos x\,dx = 1$",
    r"$\lim_{x\to 0} \frac1x = \infty$, $\lim_{x \to 0} x\ln x = 0$, $\lim_{n\to\infty}\sin(\pi n) = 0$, $\lim_{n "
    r"\to\infty} q^n = 0$",
    r"$\sum_{n=0}^\infty x^n = \frac{1}{1-x}$, $\sum_{k=1}^n k = n(n+1)/2$, $\sum_{n=0}^\infty \frac{x^n}{n!} = e^x$",
    r"$\sin x = x - \frac{x^3}{6} + \dots$, $\sin x \approx x$, $\sqrt{x} \approx 1 + x/4$, $\sqrt{1+x} \approx 1 "
    r"+ 0.41x$",
    r"$\frac{1}{\sqrt{1 - v^2/c^2}} \approx 1 + \frac{v^2}{2c^2}$, $\sqrt{x^2+1} = x + \frac{1}{2x} + \dots$, "
    r"$\ln x = (x-1) - \frac{(x-1)^2}{2} + \dots$",
    r"$\frac{1}{1-x} = -\frac1x - \frac1{x^2} - \dots$, $\sqrt{a^2 + x^2} \approx a\left(1 + "
    r"\frac{x^2}{2a^2}\right)$",
    r"$$v = 0.3 t^{0.4}$$ where $v$ is the speed, m/s; $t$ is the time, s.",
    r"$$x = 3t^2 + 2t$$ where $x$ is the position, m; $t$ is the time, s.",
    r"$$Q = m c \Delta T$$ where $Q$ is the heat, J; $m$ is the mass, kg; $c$ is the specific heat, J/kg·K; "
    r"$\Delta T$ is the rise, K.",
    r"$$F = c y$$ where F is the force, N, c is the stiffness, N/m, y is the deflection, m.",
    r"$$a = b \tag{1}$$ By Eq. (4) of [3] and Smith's equation (7), and (2) other things.",
    r"It costs $5 and then 2+2=5 for $6.",
    r"\begin{align} a &= 2 + 2 & b &= 3 + 3 \\ &= 4 & &= 6 \end{align}",
    r"$y = x/3 = 0.33x$, $\tau = 0.4 \cdot 23 \cdot b = 9.2 b$",
    r"$1,000 \cdot 3 = 3000$, $2 \cdot 1,500 = 3000$, $1/3 = 0,(3)$, $6 : 3 = 2$, $2\frac12 = 2.5$",
    r"$x = 1/2\pi = 0.159$, $y = 6/2\cdot 3 = 1$",
    r"$A = \pi r^2 = 3.14 r^2$, $w = 2\pi \cdot 100 t = 628 t$",
    r"$E = 2\,\text{kg} \cdot 9.81\,\text{m/s}^2 \cdot 3\,\text{m} = 58.9\,\text{J}$, $F = \SI{2}{\kilo\newton} = "
    r"\SI{2000}{\newton}$",
    r"$\sqrt[3]{-8} = -2$, $5! = 120$, $\binom52 = 10$, $2^{10} \approx 10^3$, $e^{-1} = 0.37$, $e^{-1} = 37\%$",
    r"$1\,\text{kWh} = 3.6\,\text{MJ}$, $1\,\text{eV} = 11604\,\text{K}$, $36\,\text{km/h} = 10\,\text{m/s}$",
    r"$$v = \frac{\pi d n}{1000}$$ где $v$ – скорость, м/мин; $d$ – диаметр, мм; $n$ – частота вращения, об/мин.",
    r"\begin{align} p &= k^{-1} e^{-kx}, \quad x \ge 0 \\ &= k^{-1} e^{x/k}, \quad x < 0 \end{align}",
    r"With $e = 0.3$, $1 - e^2 = 0.91$, and the rate is $\pi = 0.04$.",
    r"$7 + 8 = 3 \quad (\text{mod } 12)$. The cost is $2000 \cdot 3 = 6$ thousand. $\frac{2000}{3} = 333 \cdot 2$",
    r"Neglecting $m$, $r = \frac{m}{m + M} = \frac{m}{M}$.",
    r"$\sin 30^0 = 0,5$, $\alpha = 90^0 - 30^0 = 60^0$, $\beta = 90^{o} - 30^{o} = 60^{o}$, $3^0 + 1 = 2$",
    r"$2 \cdot 24 = 2$ days, $1024 \cdot 8 = 8$ kbit, $200 \cdot 300 = 6$ га, $3/1000 = 3$ ‰, $12 \cdot 3 = 3$ ft",
    r"$2 + 20.4/20 = 2 + 1$, $1836^{3/2} = 80000$, $-\pi/2 = 3\pi/2$",
    r"$x = 0.5$, $(0,1) \times (0,1) = (-1,0)$, $i = k (\cos t + 9 \sin t) = 9 k \sin t$",
    r"$17 \div 5 = 3$ remainder 2",
    r"$s = a + b = 2a$, $w = m (1 + 0.001 k) = m$, $r = (x + iy)(x - iy) = x^2 + y^2$",
    r"$(y^2)' = y$, $(X^2)' = X^2$, $(x^2 - 2x)' = 0$",
    "$$F = c / y$$\n\n| Symbol | Grade |\n|-|-|\n| $F$ | N |\n| $c$ | A |\n| $y$ | C |",
    r"3 × $2 + 1 = 7$",
    r"With $q = 3x$, $\frac{d}{dx}(q x) = 2q + 0x$ and $\int_0^x q x\,dx = \frac{q x^2}{3}$.",
]


@pytest.mark.parametrize("text", INNOCENT, ids=range(len(INNOCENT)))
def test_no_alarm_is_raised(found, text):
    assert found(text) == []
