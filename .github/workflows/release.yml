name: Release binaries

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-22.04, name: linux-x86_64, binary: throng }
          - { os: macos-latest, name: macos-arm64, binary: throng }
          - { os: windows-latest, name: windows-x86_64, binary: throng.exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal
      - run: cargo +1.95 build --release --locked
      - name: Run a built-in scenario
        run: target/release/${{ matrix.binary }} run rooms/one_door.ron
      - name: Pack it, since an upload loses the permission to execute
        run: |
          mkdir throng
          cp -r target/release/${{ matrix.binary }} README.md LICENSE-* docs assets throng
          tar czf throng-${{ matrix.name }}.tar.gz throng
      - uses: actions/upload-artifact@v4
        with:
          name: throng-${{ matrix.name }}
          path: throng-${{ matrix.name }}.tar.gz
