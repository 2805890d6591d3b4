"""Mistakes found in a manuscript as it stands, and a derivation module started from one."""
