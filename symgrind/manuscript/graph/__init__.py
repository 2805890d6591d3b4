"""What follows from what: the links between a manuscript's equations, and where they break."""
