# Pushing a tag such as v1.2.0 builds a binary for each platform and attaches them to a GitHub release.
name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  build:
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: macos-latest, target: x86_64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc, suffix: .exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup target add ${{ matrix.target }}
      - run: cargo build --release --locked --target ${{ matrix.target }}
      - name: Publish the sample, and pack the binary with its man page and completions
        run: |
          binary=target/${{ matrix.target }}/release/el_eiffel${{ matrix.suffix }}
          name=el_eiffel-$GITHUB_REF_NAME-${{ matrix.target }}
          "$binary" publish --strict
          mkdir "$name"
          cp "$binary" README.md LICENSE "$name"
          "$binary" man > "$name/el_eiffel.1"
          for shell in bash zsh fish powershell; do "$binary" completions $shell > "$name/el_eiffel.$shell"; done
          tar czf "$name.tar.gz" "$name"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: "*.tar.gz"
  release:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" *.tar.gz --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
