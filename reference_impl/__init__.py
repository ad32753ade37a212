"""The rules, each written once, over integers. No I/O and no solver.

Modules here import each other relatively, so that a changed copy of the package can be loaded
beside the real one. They never hash a price, so that a price can be a symbol.
"""
