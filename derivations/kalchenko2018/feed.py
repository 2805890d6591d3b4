"""Our extension: the feed that leaves a chosen roughness, which the paper reads from its Fig. 6."""

from sympy import Expr, atan, cos, pi, sin, sqrt

from symgrind import Root

from .quantities import B, C, R_d, R_u, S, beta, paper, printed, quantity, stand_ins, t
from .roughness import H
from .tilt import eq2

paper.section("The feed for a chosen roughness",
              "This is our extension. A crest of known height fixes all but one coordinate of the point that forms it.")
v = quantity("sagitta_share", "v", unit="1", domain="[0, 1]", typical=(0.5, 0.95),
             meaning="share of the crest's height that the curve of the wheel makes")
v_c = quantity("crest_share", "v_c", unit="1", domain="[0, 1]", typical=(0.5, 0.95),
               meaning="that share, where (7) holds")


def crest(share: Expr) -> tuple[Expr, Expr, Expr]:
    """The offset of the wheel's point at the height H, the feed that puts a crest there, and the condition (7)."""
    sagitta = H * share
    drop = sqrt(sagitta * (2 * R_u - sagitta))  # −R_u sin θ
    aside = sqrt(H * (1 - share) * (2 * R_d + H + sagitta))
    offset = (aside + drop * cos(beta)) / sin(beta)
    helix = (offset * cos(beta) + drop * sin(beta)) / (pi - atan(aside / (R_d + sagitta)))
    touching = offset * sin(beta) * (R_u - sagitta) - drop * ((R_u + R_d) * cos(beta) + helix * sin(beta))
    return offset, 2 * pi * helix, touching


offset, feed, _ = crest(v_c)
touches = paper.assume("crest_share", v_c, Root(crest(v)[2], v, 0, 1), extension=True,
                       source="the point lies on the contact line (7)")
for_height = paper.assume("feed_for_height", S, feed, extension=True,
                          source="its helix meets the axial section half a feed from the tilt axis")
wheel = {R_u: printed[R_u], B: printed[B]}
paper.number("feed_round_trip", S, "10.0000", given=[for_height, touches, eq2, wheel, stand_ins, {H: "1.844425"}],
             extension=True, note="The height that the feed of 10 mm leaves gives that feed back.")
paper.export("feed_for_roughness", for_height, given=[touches, eq2],
    summary="axial feed for each turn that leaves a chosen peak-to-valley height, with the wheel tilted by (2)",
    needs={
        "the calibrating length must be less than the wheel's width": C < B,
        "the wheel is too narrow for that depth: the tilt (2) would reach 90°": beta < pi / 2,
        "the height must be positive, and less than the depth of cut": [H > 0, t > H],
        "the wheel is too narrow for that feed: the crest lies beyond its calibrating length": offset <= C,
        "the wheel is too narrow for that feed: the crest lies beyond its leading face": offset <= B - C,
    },
    example=[wheel, stand_ins | {R_d: "18.0138"}, {H: "1,69"}],
    note="The mean deviation Ra is about 0.257 of this height. The example is the paper's: 1.69 µm at a feed of 10 mm. "
        "It gives no work radius, depth or calibrating length, so those are ours, and the radius is chosen to fit.")
