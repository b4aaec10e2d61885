name: book

on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 4 * * 1"  # weekly, to notice when a pinned package stops installing
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: bash .ci/run  # installs Chromium if need be, and calls make test
      - run: tar -C _build/html -czf site.tar.gz .
      - uses: actions/upload-artifact@v4
        with:
          name: site
          path: site.tar.gz

  # Pages is served from a branch, because Colab can open only notebooks that are in the repository.
  publish:
    needs: test
    if: github.ref == 'refs/heads/main'
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          name: site
          path: ${{ runner.temp }}
      - name: Replace the gh-pages branch with the site
        run: |
          git switch --orphan gh-pages
          tar -xzf "$RUNNER_TEMP/site.tar.gz"
          git add --all
          git -c user.name=github-actions -c user.email=github-actions@users.noreply.github.com \
            commit --quiet --message "Publish $GITHUB_SHA"
          git push --force origin gh-pages
