def repairs_of_claim(task):
    return ()


def find_repairs(problem, text=None):
    return ()
