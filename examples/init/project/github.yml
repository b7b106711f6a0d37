name: gaugerig

on: [push, pull_request]

env:
  # Where this repository keeps the package that `make package` built in gaugerig's source tree.
  # The jobs' container must be the release that it was built on, or a later one.
  GAUGERIG_DEB: tools/gaugerig.deb

jobs:
  gaugerig:
    name: ${{ matrix.name }}
    runs-on: ubuntu-latest
    container: debian:12
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: scenarios, target: test, flags: "" }
          - { name: sweep-1, target: sweep, flags: --shard 1/3 }
          - { name: sweep-2, target: sweep, flags: --shard 2/3 }
          - { name: sweep-3, target: sweep, flags: --shard 3/3 }
    steps:
      - uses: actions/checkout@v4
      - name: Install gaugerig
        run: |
          test -f "$GAUGERIG_DEB" || { echo "There is no $GAUGERIG_DEB; set GAUGERIG_DEB to gaugerig's package"; exit 2; }
          apt-get update
          apt-get install -y "$(realpath "$GAUGERIG_DEB")"
      - name: Test the firmware
        run: |
          @MAKE@ ${{ matrix.target }} FLAGS="${{ matrix.flags }} --junit build/gaugerig/junit.xml"
      - name: Publish the JUnit report and any findings
        if: always()
        uses: actions/upload-artifact@v4
        with:
          name: junit-${{ matrix.name }}
          path: |
            build/gaugerig/junit.xml
            build/gaugerig/findings
