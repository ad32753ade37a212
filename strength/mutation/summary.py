"""A score as text."""

from tabulate import tabulate

from bookproof.strength.mutation.score import Score


def summary(score: Score) -> str:
    clauses = [(clause, count) for clause, count in score.by_clause.items() if count]
    files = [
        (file, row.mutants, row.killed, row.equivalent, row.mutants - row.killed - row.equivalent)
        for file, row in score.by_file.items()
    ]
    killed, spared = score.killed_how, score.equivalent_how
    sampled = f" sampled from {score.population}" if score.mutants < score.population else ""
    parts = [
        tabulate(clauses, ("clause", "mutants killed")),
        tabulate(files, ("rule code", "mutants", "killed", "harmless", "survived")),
        f"Mutants: {score.mutants}{sampled}, against {score.cases} cases\n"
        f"{score.killed} killed: {killed['wrong']} by a wrong reply, {killed['crashed']} by a "
        f"crash, {killed['endless']} by an endless loop\n"
        f"{score.equivalent} harmless: {spared['proved']} proved equivalent; by a recorded reason, "
        f"{spared['equivalent']} equivalent and {spared['outside']} different only outside the "
        f"text\n{len(score.survivors)} survived",
    ]
    if score.survivors:
        lines = [f"  {each.file}:{each.line}  {each.mutant}" for each in score.survivors]
        advice = "Each needs a case in conformance/cases/hardening, or a recorded reason:"
        parts.append("\n".join([advice, *lines]))
    if score.stale_reasons:
        advice = "These keys in strength/mutation/recorded match no survivor. Remove them:"
        parts.append("\n".join([advice, *(f"  {key}" for key in score.stale_reasons)]))
    return "\n\n".join(parts)
