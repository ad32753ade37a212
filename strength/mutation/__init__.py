"""The mutation score: how many small mechanical changes to the rule code the stored suite fails."""
