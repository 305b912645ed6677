# Our own checks. To judge a KERNAL in another project, copy examples/judge-kernal.yml.
name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 90
    steps:
      - run: apt-get update && apt-get install -y make git
      - uses: actions/checkout@v4
      - run: .ci/run
