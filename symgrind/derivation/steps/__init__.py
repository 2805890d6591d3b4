"""The steps by which a paper gets from premises to a result: one file for each."""
