local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check finds in a thermometer #long", function()
  local box = Sandbox.for_each_test()

  it("nothing, if it is right", function()
    expect.contains(drivers.expect_findings(box, {}, "lc_thermometer.c", "--repeats 1"), "cell temperature, in C")
  end)

  it("nothing, if it pauses for an hour in frost", function()
    drivers.expect_findings(box, {}, "lc_thermometer.c -DPAUSES_IN_FROST")
  end)

  it("a halt in frost, also through the stage below_zero", function()
    box:write("cold.lua", [[it("is cold", function()
      require "gaugerig".check { firmware = "./fw.so", chips = { "lc709205f" }, stage = "below_zero" }
    end)]])
    drivers.build(box, "lc_thermometer.c -DBUG_HALTS_IN_FROST")
    expect.contains(box:expect(1, "run", "cold.lua"), "it never reads it again")
    drivers.build(box, "lc_thermometer.c")
    box:expect(0, "run", "cold.lua")
  end)

  for _, row in ipairs {
    { "stalls_after_normal_use", "HALTS_IN_FROST", "Once it has read cell temperature at -0.6 C, it never reads it" },
    { "reading_jumps", "NAN_IN_FROST", 'it prints "temperature nan C" in place of a number' },
    { "reading_jumps", "BAD_TABLE", 'at 41.5 C, it prints "temperature 21.5 C"' },
    { "rejects_valid_reading", "REFUSES_FROST", 'it prints "no temperature" in place of "temperature 25.0 C"' },
    { "frozen_reading", "KEEPS_FIRST", "It shows cell temperature as temperature just after boot, but" },
    { "frozen_reading", "ONLY_RISES", "When cell temperature rises, temperature follows it. When it falls" },
    { "temperature_wraps", "LOW_BYTE_ONLY", "It keeps only the low byte of the register." },
    { "reading_jumps", "GLITCH", 'steady at 25 C, it prints "temperature 0.0 C", 83.3 min after boot' },
  } do
    it(("%s, with BUG_%s"):format(row[1], row[2]), function()
      local titles = { row[1] .. ", lc709205f.cell_temperature" }
      expect.contains(drivers.expect_findings(box, titles, "lc_thermometer.c -DBUG_" .. row[2]), row[3])
    end)
  end
end)
