# Deploys the branch gh-pages. The workflow "book" starts this one, and so can you.
#
# Pages names a deployment by its commit. If a tag's run deploys a commit that main has deployed
# already, Pages reports success and keeps the old site. Some report that a run dispatched on main
# is served all the same, and some that it is not, so the last step checks. A new commit always is.
# See https://github.com/actions/deploy-pages/issues/383
name: pages

on: workflow_dispatch

# A run that waits may be cancelled by a later one, which deploys the whole branch in its place.
concurrency: pages

permissions:
  contents: read
  pages: write
  id-token: write

jobs:
  deploy:
    runs-on: ubuntu-24.04
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/checkout@v7
        with:
          ref: gh-pages
          path: _build/pages
      - uses: actions/upload-pages-artifact@v5
        with:
          # A rerun keeps the earlier artifacts, and deploy-pages refuses two of one name.
          name: pages-${{ github.run_attempt }}
          path: _build/pages
          include-hidden-files: true
      - id: deploy
        uses: actions/deploy-pages@v5
        with:
          artifact_name: pages-${{ github.run_attempt }}
      - name: Check that the new manifests are served
        env:
          ADDRESS: ${{ steps.deploy.outputs.page_url }}
        run: python3 -m tooling.served _build/pages "$ADDRESS"
