"""The sample's spectrum |φ̃(λ)|², and the integrals of it that the selectors are made from."""

from bwcore.spectrum import series

__all__ = ["series"]
