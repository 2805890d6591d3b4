"""Definite integrals: exactly, by an antiderivative; or within error bounds, by quadrature."""
