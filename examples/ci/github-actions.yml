# Save as .github/workflows/conformance.yml. Set the variable BOOKPROOF to the kit's git URL at a
# fixed commit (git+URL@COMMIT), and put your own command after --engine.
name: conformance
on: [push, pull_request]
permissions:
  contents: read
jobs:
  certify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install "$BOOKPROOF"
        env:
          BOOKPROOF: ${{ vars.BOOKPROOF }}
      - run: bookproof certify --engine ./adapter --baseline bookproof-baseline.toml --brief
      - if: ${{ !cancelled() }}
        run: cat bookproof-out/report.md >> "$GITHUB_STEP_SUMMARY"
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: conformance
          path: bookproof-out
