"""Sums and products: exactly, by induction; or within error bounds, by their first terms and a bounded tail."""
