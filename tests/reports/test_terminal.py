import re

from support.results import BLAMED, failing, failure, passing, with_markup

from bookproof.conformance.result import Trouble
from bookproof.reports.story import tell_failure, tell_trouble
from bookproof.reports.terminal import summary

STORY = """\
FAIL c2-2020/6.14(a)(4)(C)(ii)#cancel-after-final-period
  C2 Rule 6.14(a)(4)(C)(ii): {paraphrase}

   1. start c2-2020 with series A
   2. away market in A: 0.90 bid, 1.60 offered
   3. sell 4 A at 1.00 (s1)
        -> s1 rests at 1.00
   4. sell 6 A at 1.30 (s2)
        -> s2 rests at 1.30
   5. buy 10 A at 1.50 (b1)
        -> b1 fills 4 at 1.00; s1 fills 4 at 1.00; b1 rests at 1.10
   6. wait 2,000 ms

  Book before: sell 6 A at 1.30 (s2); buy 6 A at 1.10 (b1)
  Expected:    b1 rests at 1.20; b1 is cancelled
  Actual:      b1 rests at 1.20; b1 fills 6 at 1.30; s2 fills 6 at 1.30
  Differs:     b1 should have been cancelled, but filled 6 at 1.30.
  Settings:    buffer 0.10; periods 2; period_ms 1000
  Case:        c2-2020/final-period
  Replay:      bookproof replay out/failures/1.json --engine './acme --stdio'
"""


def test_a_failure_is_a_story_and_the_verdict_comes_last():
    result = failing(notes=["Mind this."])
    paraphrase = next(clause.text for clause in result.clauses if clause.id == BLAMED)
    text = summary(result, all_clauses=False)
    assert STORY.format(paraphrase=paraphrase) + "\nNote: Mind this." in text
    assert text.endswith("\nVerdict: failed")
    assert max(map(len, text.splitlines())) <= 100


def test_the_short_table_names_only_the_clauses_that_need_attention():
    result = failing()
    short, full = (summary(result, all_clauses=flag) for flag in (False, True))
    assert [clause.id for clause in result.clauses if f"{clause.id} " in short] == [BLAMED]
    assert all(f"{clause.id} " in full for clause in result.clauses)
    assert re.search(r"c2-2020/6\.14 +\d+ passed, 1 failed", short)
    assert re.search(r"off-tick +widen +probed", short)


def test_a_waived_failure_gives_its_reason():
    story = tell_failure(failure(waived="Fixed in 4.3"))
    assert story.startswith("WAIVED")
    assert "Fixed in 4.3" in story


def test_an_error_shows_the_end_of_stderr():
    stderr = "\n".join(f"line {number}" for number in range(5000))
    story = tell_trouble(Trouble(case="c", diagnosis="it died", stderr_tail=stderr))
    assert story.startswith("ERROR in c\n  it died")
    assert story.endswith("  | line 4998\n  | line 4999")
    assert len(story.splitlines()) < 20


def test_stale_entries_and_older_text_are_said_once():
    result = failing(stale_baseline=["x#a", "x#b"], older_text=["c2-2020.before"], notes=["x#a"])
    text = summary(result, all_clauses=False)
    assert [text.count(word) for word in ("x#a", "x#b", "c2-2020.before")] == [1, 1, 1]


def test_no_control_character_reaches_the_terminal():
    text = summary(with_markup(), all_clauses=True)
    assert text.replace("\n", "").isprintable()
    assert r"\x1b[2J" in text


def test_a_run_in_which_nothing_ran():
    result = passing(verdict="incomplete", clauses=[], rulebooks=[], readings=[], steps=0, cases=0)
    assert summary(result, all_clauses=False).endswith("\nVerdict: incomplete")
