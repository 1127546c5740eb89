"""The exact solver for trees: modules are solved on their own, and merged upwards.

The fronts of the top modules go to the series or the network solver as if they were subsystems'
options. Where fronts would grow too long they are sampled, which gives a good design but no proof.
That design then sets caps on every module, and the fronts are built again, until all are complete.
"""
