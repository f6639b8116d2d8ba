"""Pricing: the sets of modes that earn the most, by an exact multiple-choice knapsack."""

from khachlib.allocation.pricing.knapsack import Knapsack

__all__ = ["Knapsack"]
