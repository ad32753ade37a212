"""cvc5's answers to an SMT-LIB script."""

import cvc5


def cvc5_answers(path):
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", "true")
    # In cvc5's units of work, for each query. Running out gives `unknown`.
    solver.setOption("rlimit-per", "20000000")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(path))
    answers = []
    while not (command := parser.nextCommand()).isNull():
        answers += command.invoke(solver, parser.getSymbolManager()).splitlines()
    return answers
