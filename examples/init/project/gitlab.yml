.gaugerig:
  image: debian:12
  variables:
    # Where this repository keeps the package that `make package` built in gaugerig's source tree.
    # The image must be the release that it was built on, or a later one.
    GAUGERIG_DEB: tools/gaugerig.deb
  before_script:
    - |
      test -f "$GAUGERIG_DEB" || { echo "There is no $GAUGERIG_DEB; set GAUGERIG_DEB to gaugerig's package"; exit 2; }
    - apt-get update
    - apt-get install -y "$(realpath "$GAUGERIG_DEB")"
  artifacts:
    when: always
    paths: [build/gaugerig/findings]
    reports:
      junit: build/gaugerig/junit.xml

gaugerig-scenarios:
  extends: .gaugerig
  script:
    - |
      @MAKE@ test FLAGS="--junit build/gaugerig/junit.xml"

gaugerig-sweep:
  extends: .gaugerig
  parallel: 3
  script:
    - |
      @MAKE@ sweep FLAGS="--shard $CI_NODE_INDEX/$CI_NODE_TOTAL --junit build/gaugerig/junit.xml"
