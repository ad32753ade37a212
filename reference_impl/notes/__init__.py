"""The margin of the rule code: which clauses decided a step, and where the text was silent.

Nothing here changes an outcome. Each module annotates the machine of the same name.
"""
