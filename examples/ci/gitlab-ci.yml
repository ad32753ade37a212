# Add to .gitlab-ci.yml. Set the variable BOOKPROOF to the kit's git URL at a fixed commit
# (git+URL@COMMIT), and put your own command after --engine.
stages: [certify, verdict]

.bookproof:
  image: python:3.12
  before_script:
    - pip install "$BOOKPROOF"

shard:
  extends: .bookproof
  stage: certify
  parallel: 4
  script:
    - >
      bookproof certify --engine ./adapter --baseline bookproof-baseline.toml --brief
      --shard "$CI_NODE_INDEX/$CI_NODE_TOTAL" --out "shards/$CI_NODE_INDEX"
  artifacts:
    when: always
    paths: [shards/]

verdict:
  extends: .bookproof
  stage: verdict
  when: always
  script:
    - bookproof merge shards/*
  artifacts:
    when: always
    # GitLab has no job summary, so the merge request links to the Markdown report.
    expose_as: Conformance report
    paths: [bookproof-out/report.md, bookproof-out/]
    reports:
      junit: bookproof-out/junit.xml
