"""Pipe networks at steady state: the model, the solver and EPANET's file format. Values are in SI."""
