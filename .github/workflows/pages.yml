name: Pages

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # With CI set, the tests would demand the real recordings, which are not in the repository.
      - run: CI= npm test
      - run: npm run build
      - uses: actions/upload-pages-artifact@v3
        with:
          path: www/dist
      - id: deploy
        uses: actions/deploy-pages@v4
