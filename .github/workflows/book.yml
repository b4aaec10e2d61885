name: book

on:
  push:
    branches: [main]
    tags: ["v[0-9]+.[0-9]+.[0-9]+"]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"  # weekly, to notice when a pin or a new release breaks
  workflow_dispatch:

permissions:
  contents: read

# Each job names its image, because ubuntu-latest moves to one with other packages.
jobs:
  test:
    runs-on: ubuntu-24.04
    outputs:
      # A rerun of this job uploads under a new name; a rerun of "branch" alone gets the old one.
      artifact: edition-${{ github.run_attempt }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          # Every Python that .ci/run asks for. The last is the default.
          python-version: |
            3.15
            3.11
      - run: bash .ci/run  # the whole suite on 3.11; the quick checks on 3.15 and the oldest releases
      - run: make edition
      - uses: actions/upload-pages-artifact@v5
        with:
          name: edition-${{ github.run_attempt }}
          path: _build/edition
          retention-days: 30  # for as long as GitHub offers to rerun a job
          include-hidden-files: true

  weekly:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        target: [latest, wheels]
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.15"
      - run: make ${{ matrix.target }}

  # The branch gh-pages holds the current site and every tagged edition. This job is in no
  # concurrency group, because a group cancels jobs that wait, and a tag's must not be lost.
  branch:
    needs: test
    if: github.ref == 'refs/heads/main' || github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
      actions: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: ${{ needs.test.outputs.artifact }}
          path: ${{ runner.temp }}
      - name: Put the edition on gh-pages
        env:
          TAG: ${{ github.ref_type == 'tag' && github.ref_name || '' }}
        run: |
          mkdir -p _build/edition
          tar -xf "$RUNNER_TEMP/artifact.tar" -C _build/edition
          python3 -m tooling.deploy --tag "$TAG"
      # A push with the workflow's own token starts no Pages build. pages.yml says why on main.
      - name: Deploy gh-pages
        env:
          GH_TOKEN: ${{ github.token }}
        run: gh workflow run pages.yml --ref main --repo "$GITHUB_REPOSITORY"
