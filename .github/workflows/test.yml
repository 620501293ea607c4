name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - if: matrix.os == 'ubuntu-latest'
        run: dotnet tool exec PowerShell@7.6.10 --yes -- ./build.ps1 Lint
      - run: dotnet tool exec PowerShell@7.6.10 --yes -- ./build.ps1 Test
