name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        postgres: [14, 18]
    env:
      XPATHSQL_TEST_POSTGRES: container
      XPATHSQL_TEST_POSTGRES_IMAGE: postgres:${{ matrix.postgres }}
      # The third-party suites in ../shared are not part of the repository, so their tests skip here.
      XPATHSQL_REQUIRE_SHARED: "false"
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: |
            8.0.x
            10.0.x
      - run: .ci/run
