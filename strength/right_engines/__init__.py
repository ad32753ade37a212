"""Engines that differ from the reference only where they may, and which the kit must certify."""

from bookproof.strength.right_engines.engine import RightEngine, Variant
from bookproof.strength.right_engines.variants import VARIANTS, variant_named

__all__ = ["VARIANTS", "RightEngine", "Variant", "variant_named"]
