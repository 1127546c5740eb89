"""Repeated runs, their statistics, and the Taguchi and Optuna studies that tune parameters."""

from ._taguchi_analysis import TaguchiAnalysis, analyze_taguchi

__all__ = ["TaguchiAnalysis", "analyze_taguchi"]
