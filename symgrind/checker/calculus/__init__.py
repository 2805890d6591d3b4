from symgrind.checker.setting import Setting
from symgrind.model.results import Result


def decide_calculus(setting: Setting) -> Result | None:
    return None
