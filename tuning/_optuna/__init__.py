"""Tuning with Optuna. Importing its modules imports Optuna, which is slow."""
