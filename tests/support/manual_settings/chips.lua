local SOME_TESTS = "--shard 1/8"

return {
  ["docs/guides/bench.md"] = {
    given = { "cp samples/version-1.profile my.profile", "cp tools/fixtures/soc/um_b_075.so my.so" },
  },
  ["docs/guides/charging.md"] = {
    given = { "cp tools/fixtures/charging/careful.so my.so" },
    shortened = { ["gaugerig run"] = SOME_TESTS },
  },
  ["docs/chips/meter-board.md"] = {
    given = { "cp tools/fixtures/meter/careful.so my.so" },
    shortened = { ["gaugerig run"] = SOME_TESTS },
  },
  ["docs/guides/own-cells.md"] = { given = { "cp samples/pulse_test.csv pulse-test.csv; cp pulse-test.csv discharge.csv" } },
}
