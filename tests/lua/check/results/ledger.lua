local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("a baseline of gaugerig check #long", function()
  local box = Sandbox.for_each_test()

  local CURRENT, TEMPERATURE = "bq_always_on.c -DBUG_UNSIGNED_CURRENT", "bq_always_on.c -DBUG_UNSIGNED_TEMP"

  it("accepts one subject and not another, in version 2", function()
    local flags, one_bug = "--repeats 1 --baseline b", "lc_boot_delay.c -DBUG_CRC_VOLT"
    drivers.check(box, 0, one_bug, flags .. " --accept")
    assert.matches("^gaugerig%-baseline 2\nuses_corrupt_data lc709205f.cell_voltage  # It uses [^\n]*\n$", box:read "b")
    expect.contains(drivers.check(box, 0, one_bug, flags), "0 new findings, 1 known.")
    drivers.expect_findings(box, { "uses_corrupt_data, lc709205f.rsoc" }, one_bug .. " -DBUG_CRC_RSOC", flags)
  end)

  it("takes version 1's reading_without_chip for zeros that are printed while the chip is away", function()
    box:write("b", "gaugerig-baseline 1\nreading_without_chip\n")
    local recipe = "lc_boot_delay.c -DBUG_ZERO_ON_ERROR"
    expect.contains(drivers.check(box, 0, recipe, "--baseline b"), "known  false_reading")
    box:write("b", "gaugerig-baseline 2\nreading_without_chip lc709205f.cell_voltage\n")
    drivers.check(box, 1, recipe, "--baseline b")
  end)

  it("keeps the meaning and the comments of version 1 when --accept adds to it", function()
    box:write("b", "# ours\ngaugerig-baseline 1  # head\n\ncurrent_wraps   # any current\ncrash\n# end\n")
    local before = box:read "b"
    expect.contains(drivers.check(box, 0, CURRENT, "--baseline b --accept --shard 1/99"), "0 new findings, 1 known")
    assert.equal(before, box:read "b")

    drivers.check(box, 0, TEMPERATURE, "--baseline b --accept --shard 1/99")
    assert.equal("# ours\ngaugerig-baseline 2  # head\n\ncurrent_wraps *   # any current\ncrash *\n# end\n"
      .. "temperature_wraps bq35100.temperature  # With", box:read "b":match "^.*# With")
    local output = drivers.check(box, 0, "lc_getters.c -DBUG_UNSIGNED_CURRENT", "--baseline b --shard 1/99")
    expect.contains(output, "known  current_wraps, lc709205f.dynamic_cell_current")
  end)
end)
