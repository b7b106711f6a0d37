-- The sample log again, with its voltages 5 mV higher, stands in for a second measurement of the cell.
local SECOND_LOG = [[awk -F, -v OFS=, 'NR > 1 { $3 += 0.005 } 1' pulse-test.csv >discharge.csv]]

return {
  ["docs/chips/meter-board.md"] = { given = { "cp tools/fixtures/meter/careful.so my.so" } },
  ["docs/guides/bench.md"] = {
    given = { "cp samples/version-1.profile my.profile", "cp tools/fixtures/soc/um_b_075.so my.so" },
  },
  ["docs/guides/charging.md"] = { given = { "cp tools/fixtures/charging/careful.so my.so" } },
  ["docs/guides/own-cells.md"] = { given = { "cp samples/pulse_test.csv pulse-test.csv", SECOND_LOG } },
}
