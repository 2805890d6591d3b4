"""The closed list of units: what each is, and how it may be spelled, in Latin and Cyrillic letters.

A spelling that is not here is refused. An open list reads Nm as metres per kilogram, and Pas as pascals.
"""

from __future__ import annotations

import re
from functools import lru_cache

BASE = ("kg", "m", "s", "A", "K", "mol", "cd")
# Each currency is a dimension of its own, since no rate of exchange is a fact of nature.
_CODES = "USD EUR GBP UAH RUB CNY JPY INR CHF PLN CZK CAD AUD BRL KRW SEK NOK DKK HUF RON TRY KZT BYN MXN ZAR currency"
CURRENCIES = tuple(_CODES.split())

# symbol = a number, then units from above | its other spellings. A star marks a symbol that takes the SI prefixes.
# Words of four letters or more take the prefixes' names, and Latin ones a plural s. Values follow NIST SP 811.
_TABLE = """
m*       =                       | meter metre м метр
g*       = 1/1000 kg             | gram gramme г грам грамм
s*       =                       | second sec secs с сек секунда секунди секунды секунд
A*       =                       | ampere amp amps А ампер
K*       =                       | kelvin degK degreeK °K К
mol*     =                       | mole mols моль
cd*      =                       | candela кд
rad*     =                       | radian rads рад радіан радиан
turn     =                       | rev revs revolution cycle об оберт оберти обертів оборот оборота оборотов цикл циклів
deg*     = pi/180 rad            | degree degs ° град градус градуса градусів градусов
arcmin   = 1/60 deg              | arcminute ′
arcsec*  = 1/60 arcmin           | arcsecond ″
mas      = marcsec               |
gon*     = 9/10 deg              | gradian
sr*      = 1                     | steradian ср
count    = 1                     | piece pcs part tooth teeth pass passes stroke шт зуб дет ход хід прохід проход
dimensionless = 1                | unitless
dozen    = 12                    |
thousand = 1000                  | тыс тис тысяч тысячи тисяч тисячі
million  = 1000000               | mln млн
billion  = 1000000000            | bn млрд
%        = 1/100                 | percent pct
‰        = 1/1000                | permille
ppm      = 1/1000000             |
ppb      = 1/1000000000          |
strain*  = 1                     |
bit*     = 1                     | bits біт бит
B*       = 8                     | byte байт

min      = 60 s                  | minute mins мин хв минута минуты минут хвилина хвилини хвилин
hour     = 60 min                | h hr hrs ч час часа часов год година години годин
day      = 24 hour               | d days сут сутки суток доба доби діб добу день дня дней днів
week     = 7 day                 |
year     = 365.25 day            | a yr yrs рік року роки років года лет
month    = 1/12 year             | мес міс
Hz*      =                       | hertz Гц герц
rpm*     = turn/min              | RPM rpms
rps      = turn/s                |

micron   = 1/1000000 m           | µ мікрон микрон
angstrom = 1e-10 m               | Å ångström
inch     = 0.0254 m              | in ins inches дюйм дюйма дюймов дюймів
thou     = 1/1000 inch           | mil mils
uin      = 1/1000000 inch        | µin
ft*      = 12 inch               | foot feet
yd       = 3 ft                  | yard yds
mile     = 1760 yd               | mi
nmi      = 1852 m                |
au       = 149597870700 m        | AU
ha       = 10000 m^2             | hectare га
L*       = 1/1000 m^3            | l liter litre ℓ л літр литр
cc       = cm^3                  |
gal*     = 231 inch^3            | gallon gals
oil_bbl  = 42 gal                | bbl bbls barrel

knot     = nmi/hour              | kn kt kts
mph      = mile/hour             | MPH
kph      = km/hour               | KPH kmh kmph
mps      = m/s                   |
fps      = ft/s                  |
fpm      = ft/min                | sfm SFM sfpm
ips      = inch/s                |
ipm      = inch/min              | IPM
ipr      = inch/turn             | IPR
cfm      = ft^3/min              | CFM
gpm      = gal/min               | GPM
lpm      = L/min                 | LPM
Gal*     = cm/s^2                |

tonne    = 1000 kg               | t т тонна тонни тонны тонн
lb*      = 0.45359237 kg         | pound lbs lbm
oz       = 1/16 lb               | ounce ozs
N*       = kg*m/s^2              | newton Н ньютон
dyn*     = 1e-5 N                | dyne dyns дин
gf*      = 0.00980665 N          | гс pond
kp       = kgf                   | кГ
tf       = 1000 kgf              | тс
lbf*     = 4.4482216152605 N     |
ozf      = 1/16 lbf              |
kip      = 1000 lbf              | kips
slug     = lbf*s^2/ft            |

Pa*      = N/m^2                 | pascal Па паскаль
bar*     = 100000 Pa             | bars бар
atm      = 101325 Pa             | atmosphere atms атм
at       = kgf/cm^2              | ат
torr*    = 1/760 atm             | Torr торр
mmHg     = 133.322387415 Pa      |
inHg     = 25.4 mmHg             |
mmH2O    = 9.80665 Pa            |
psi*     = lbf/inch^2            | PSI psia
ksi      = 1000 psi              | KSI
Msi      = 1000 ksi              |
psf      = lbf/ft^2              |
P*       = 1/10 Pa*s             | poise П пуаз
St*      = cm^2/s                | stokes Ст стокс

J*       = N*m                   | joule Дж джоуль
erg*     = 1e-7 J                | ergs эрг ерг
cal*     = 4.184 J               | calorie cals кал
Btu*     = 1055.056 J            | BTU btu BTUs Btus
eV*      = 1.602176634e-19 J     | electronvolt эВ еВ
W*       = J/s                   | watt Вт ват ватт
hp       = 550 ft*lbf/s          | HP bhp horsepower
PS       = 75 kgf*m/s            | metric_horsepower

C*       = A*s                   | coulomb Кл
V*       = W/A                   | volt В вольт
var*     = V*A                   | VAr VAR вар
ohm*     = V/A                   | ohms Ohm Ohms Ω Ом
S*       = A/V                   | siemens См
F*       = C/V                   | farad Ф
Wb*      = V*s                   | weber Вб
H*       = Wb/A                  | henry henries Гн
T*       = Wb/m^2                | tesla Тл
gauss    = 1e-4 T                | Гс
Oe*      = 250/pi A/m            | oersted
lm*      = cd                    | lumen лм
lx*      = cd/m^2                | lux лк
M*       = mol/L                 | molar
kat*     = mol/s                 | katal
Bq*      = 1/s                   | becquerel Бк
Gy*      = J/kg                  | gray Гр
Sv*      = J/kg                  | sievert Зв

degC       =                     | °C celsius Celsius degreeC degreeCelsius degree_Celsius
degF       =                     | °F fahrenheit Fahrenheit degreeF degree_Fahrenheit
degR       = 5/9 K               | °R rankine degreeR
delta_degC = K                   | delta_degreeC Δcelsius ΔdegreeC delta_celsius delta_degree_Celsius
delta_degF = degR                | delta_degreeF Δfahrenheit ΔdegreeF delta_fahrenheit delta_degree_Fahrenheit

USD      =                       | $ dollar usd дол долл
EUR      =                       | € euro eur євро евро
GBP      =                       | £
UAH      =                       | ₴ грн гривня гривні гривень
RUB      =                       | ₽ руб рубль рубля рублей
INR      =                       | ₹
PLN      =                       | zł
CZK      =                       | Kč
"""

# power of ten, symbol, its other spellings, the Cyrillic symbol, and names.
_PREFIXES = (
    (-24, "y", "", "", "yocto"),
    (-21, "z", "", "", "zepto"),
    (-18, "a", "", "", "atto"),
    (-15, "f", "", "", "femto"),
    (-12, "p", "", "п", "pico піко пико"),
    (-9, "n", "", "н", "nano нано"),
    (-6, "u", "µ mu mc", "мк", "micro мікро микро"),
    (-3, "m", "", "м", "milli мілі милли"),
    (-2, "c", "", "с", "centi санти"),
    (-1, "d", "", "д", "deci деци"),
    (1, "da", "", "да", "deca deka"),
    (2, "h", "", "г", "hecto"),
    (3, "k", "", "к", "kilo кіло кило"),
    (6, "M", "", "М", "mega мега"),
    (9, "G", "", "Г", "giga гіга гига"),
    (12, "T", "", "Т", "tera"),
    (15, "P", "", "", "peta"),
    (18, "E", "", "", "exa"),
    (21, "Z", "", "", "zetta"),
    (24, "Y", "", "", "yotta"),
)
POWERS = {symbol: power for power, symbol, *_ in _PREFIXES}
_USUAL_PREFIXES = ("p", "n", "u", "m", "k", "M", "G")
_USUALLY_PREFIXED = "m g s A K mol rad Hz L N gf Pa bar torr J cal eV W C V var ohm S F Wb H T Bq Gy Sv bit"
_USUAL_MULTIPLES = (
    "cm",
    "dm",
    "cL",
    "dL",
    "hL",
    "hPa",
    "daN",
    "cN",
    "cP",
    "cSt",
    "TW",
    "THz",
    "TJ",
    "TeV",
    "fs",
    "krpm",
)

# Products that are written without a sign. The first factor takes a prefix, and a power belongs to the last.
_PRODUCTS = """
N*m N*mm N*cm N*s N*m*s Pa*s W*h W*s A*h A*s V*s V*A J*s W*m J*kg ohm*m ohm*cm Ω*m Ω*cm g*m g*cm g*mm gf*m gf*cm
Н*м Н*мм Н*см Н*с Па*с Вт*ч Вт*год Вт*с А*ч А*год В*А Ом*м гс*м гс*см
"""
_PRODUCTS_WITHOUT_PREFIX = """
kg*K g*K mol*K kmol*K cm*K mm*K ft*lbf lbf*ft lbf*in in*lbf watt*hour kilowatt*hour кг*К моль*К
"""
# Slips of case that can mean nothing else. mpa and mw are not here: they may be milli or mega.
_MISCASED = """
Kg:kg KG:kg kgs:kg Km:km kms:km KN:kN KW:kW Kw:kW kw:kW KJ:kJ kj:kJ KV:kV kv:kV KVA:kVA KWh:kWh kwh:kWh KNm:kNm pa:Pa
KPa:kPa Kpa:kPa kpa:kPa Mpa:MPa Gpa:GPa hz:Hz khz:kHz KHz:kHz Mhz:MHz Kcal:kcal
Deg:deg Sec:s Hr:hr Watt:W Volt:V Amps:A cp:cP cps:Hz cst:cSt
Мпа:МПа Гпа:ГПа кпа:кПа КПа:кПа квт:кВт КВт:кВт вт:Вт дж:Дж кдж:кДж
"""

# Spellings with two meanings that are both in use, and what to write.
AMBIGUOUS = {
    "ton": "tonne, short_ton or long_ton",
    "tons": "tonne, short_ton or long_ton",
    "gr": "g or grain",
    "grad": "deg, gon or K",
    "G": "gauss, or m/s^2 for an acceleration",
    "R": "degR",
    "MM": "mm or Mm",
    "mpa": "MPa or mPa",
    "mw": "MW or mW",
    "gauge": "the unit alone, for the pressure above that of the air",
    "N*m^3/hour": "m^3/h for normal cubic metres",
    "lb/inch": "lbf/in for a stiffness, or lbm/in",
    "psig": "psi, for the pressure above that of the air",
    "barg": "bar, for the pressure above that of the air",
    "гр": "г or град",
    "кгм": "кгс*м or кг*м",
    "kg/mm^2": "kgf/mm^2 for a stress, or kg*mm^-2",
    "kg/cm^2": "kgf/cm^2 for a stress, or kg*cm^-2",
    "ms^-1": "m/s or 1/ms",
    "ms^-2": "m/s^2 or 1/ms^2",
    "RUB/hour": "руб/ч or руб/year",  # only where the hour is spelled год, which in Russian is a year
}
# Levels and scales that no factor turns into SI units.
NOT_PROPORTIONAL = ("dB", "dBm", "dBW", "dBA", "дБ", "decibel", "Np", "neper", "pH", "HB", "HV", "HRC", "HRB", "НВ")

# Whole units whose parts would mislead, and phrases that are one name.
IDIOMS = {
    "lb/inch^2": "psi",
    "ft*lb": "ft*lbf",
    "lb*ft": "lbf*ft",
    "inch*lb": "inch*lbf",
    "lb*inch": "lbf*inch",
}
PHRASES = (
    (r"\b(?:deg(?:rees?)?|град\.?)\s*(?=[CСF]\b|[Cc]elsius|[Ff]ahrenheit)|[°º˚]\s*(?=[CСFKR]\b)|[ᵒ⁰](?=[CС]\b)", "°"),
    (r"°(?:С|[Cc]elsius)|℃|\b(?:oC|оС)\b", "°C"),
    (r"°[Ff]ahrenheit|℉", "°F"),
    (r"[Δ∆]\s*(?:°|deg)(?=[CF]\b)", "delta_deg"),
    (r"\b[лк]\.\s*с\b\.?", "PS"),
    (r"\bмм\.?\s*рт\.?\s*ст\b\.?|\bmm\s+Hg\b", "mmHg"),
    (r"\bмм\s*вод\.?\s*ст\b\.?|\bmm\s+H2O\b", "mmH2O"),
    (r"\bдв\.\s*ход|\bподв\.\s*хід", "stroke"),
    (r"\b[rU](?=\s*/\s*(?:min|s)\b)|(?<=mm/)[rU]\b", "turn"),
    (r"(?<=[^\W\d])\s+per\s+", "/"),
    (r"^per\s+", "1/"),
    (r"\bUS\$", "USD"),
    (r"\bk(?=[$€£]|USD|EUR)", "thousand "),
    (r"\bM(?=[$€£]|USD|EUR)", "million "),
    (r"\b(?:wt|vol|mol|at|мас|об)\.?\s*%", "%"),
    (r"(?<=[^\W\d])\s*\((?:a|abs)\)$", ""),
    (r"(?<=Pa|ar|si)\s*\(g\)$", " gauge"),
    (r"\br\.p\.m\b\.?", "rpm"),
    (r"\b(?:sq\.?|square)\s+([a-z]+)", r"\1^2"),
    (r"\b(?:cu\.?|cubic)\s+([a-z]+)", r"\1^3"),
    (r"\s*√\s*([^\W\d]+)", r" \1^0.5"),
    (r"^\s*/", "1/"),
)

# Under a stroke, these are short for something else in the units of FAMILIAR: W/mK, J/(kg C), kg/ms, Вт/(м·град).
UNDER_A_STROKE = {"mK": "m K", "ms": "m s", "C": "K", "F": "degR", "deg": "K"}
# All that follows the stroke of one of these is below it, brackets or no: W/m*K.
FAMILIAR = ("W/(m*K)", "W/(m^2*K)", "W/(m^2*K^4)", "J/(kg*K)", "J/(mol*K)", "J/(m^3*K)", "kg/(m*s)", "kg/(m^2*s)")

# Rare units are left to pint, under the name that it writes out, or under one of these symbols. A star allows prefixes.
_RARE = """
ly* pc* u amu Da* ct b* Ba Ry Eh Ly Ci* Rd rem* Td* D Bi Gb Mx At U Cl eu toe* thm quad slm slpm LMH PSH RKM Bd* bps*
KiB MiB GiB kps sv rhe reyn nit tex* den Tt Ne pdl cwt dwt ozt toz qt pt floz tsp tbsp cup bu pk rod acre are cmil
hand link dram peck pint gill pica px mho* abA abC abV abF abH abS eon* yr* t* a* tTNT* Wh* mHg* mH2O* inH2O ftH2O
ftHg c e g0 ε* Fr esu RIU λ γ ϵ barn pi π BDFT BF ECC FBM NeC SPL Tj abΩ bag baud biot blob bohr bp degRe degreeRe °Re
dgal dpi dqt dr fldr fur gi jig jute lbt li pole pp rd sft shot smi statA statC statF statH statT statV statWb statΩ
th tlb feetHg inchesHg
"""
# Symbols that are also words, or letters that often name a variable. In running text they are not taken for units.
_ALSO_WORDS = """
a at au mas in ins d t l B M P S PS mil mils bn kn kt kp count part parts pass passes piece pieces strain strains
stroke strokes molar gray var ha ат ват вар дин ход хід дол день дня П Ф Ст См ср Гр µ pa cp As pond ponds bit bits
bars pound pounds
"""


Name = tuple[str, str]  # a prefix's symbol, or "", and a key of DEFINITIONS
DEFINITIONS = dict.fromkeys(CURRENCIES, "")
_SYMBOLS = {symbol: symbol for symbol in CURRENCIES}  # of each spelling
_TAKE_PREFIXES: set[str] = set()
for _line in filter(None, _TABLE.splitlines()):
    _head, _definition, _others = (part.strip() for part in re.split("[=|]", _line))
    _own = [_head.rstrip("*"), *_others.split()]
    _own += [f"{word}s" for word in _own if re.fullmatch("[a-z_]{3,}[^s]", word) and word not in ("teeth", "feet")]
    DEFINITIONS[_own[0]] = _definition
    _SYMBOLS |= dict.fromkeys(_own, _own[0])
    _TAKE_PREFIXES.update(_own if _head.endswith("*") else ())
_MENDED = dict(pair.split(":") for pair in _MISCASED.split())


@lru_cache(maxsize=4096)
def names_of(spelling: str) -> tuple[Name, ...]:
    """The units whose product a spelling is: kNm is kN and m. Empty if it is not on the list."""
    if spelling in AMBIGUOUS or spelling in NOT_PROPORTIONAL:
        return ()
    spelling = _MENDED.get(spelling, spelling)
    if re.fullmatch("[A-Z][a-z]{4,}", spelling) and not _single(spelling):  # Newtons, Kelvin
        spelling = spelling.lower()
    if name := _single(spelling):
        return (name,)
    for product in (*_PRODUCTS.split(), *_PRODUCTS_WITHOUT_PREFIX.split()):
        first, *rest = product.split("*")
        start = spelling.removesuffix("".join(rest))
        is_multiple = start != spelling and start.endswith(first) and product in _PRODUCTS.split()
        if (spelling == first + "".join(rest) or is_multiple) and names_of(first):
            names = [_single(part) for part in (start, *rest)]
            if names[0] and names[0][1] == names_of(first)[0][1]:
                return tuple(name for name in names if name)
    return ()


def _single(spelling: str) -> Name | None:
    """Where two readings collide, the one without a prefix stands: min is no milli-inch."""
    if spelling in _SYMBOLS:
        return "", _SYMBOLS[spelling]
    for _, prefix, variants, cyrillic, names in _PREFIXES:
        for start in (prefix, *variants.split(), *cyrillic.split(), *names.split()):
            rest = spelling[len(start) :]
            if not spelling.startswith(start) or rest not in _SYMBOLS:
                continue
            is_word = start in names.split() and len(rest) > 3
            is_one_alphabet = is_cyrillic(start) == is_cyrillic(rest)
            if (is_word or rest in _TAKE_PREFIXES) and is_one_alphabet:
                return prefix, _SYMBOLS[rest]
    return None


def is_cyrillic(text: str) -> bool:
    return any("Ѐ" <= letter <= "ӿ" for letter in text)


def is_usual(spelling: str) -> bool:
    """Whether a spelling can be taken for a unit in running text, where "at", "in" and "am" are words."""
    names = names_of(spelling)
    if not names or spelling in _ALSO_WORDS.split():
        return False
    prefix, symbol = names[0]
    if not prefix or prefix + symbol in _USUAL_MULTIPLES or len(spelling) > 6:
        return True
    return prefix in _USUAL_PREFIXES and symbol in _USUALLY_PREFIXED.split() and not spelling.startswith(("mu", "mc"))


def with_other_capitals(spelling: str) -> list[str]:
    """The usual spellings that differ from this one only in case."""
    starts = ["", *POWERS, *(cyrillic for _, _, _, cyrillic, _ in _PREFIXES)]
    alike = {start + name for start in starts for name in _SYMBOLS if (start + name).casefold() == spelling.casefold()}
    return sorted(filter(is_usual, alike))


def is_rare(spelling: str) -> bool:
    """Whether a spelling is one of the symbols that are left to pint."""
    multiples = (spelling.removeprefix(start) + "*" for start in ("", "µ", *POWERS))
    singular = spelling.removesuffix("s") if len(spelling) > 3 and spelling.islower() else spelling
    return any(symbol in _RARE.split() for symbol in (spelling, singular, singular + "*", *multiples))
