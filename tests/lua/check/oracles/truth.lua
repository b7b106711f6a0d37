local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check finds in a thermometer #long", function()
  local box = Sandbox.for_each_test()

  it("nothing, if it is right", function()
    expect.contains(drivers.expect_findings(box, {}, "lc_thermometer.c", "--repeats 1"), "cell temperature, in C")
  end)

  for _, row in ipairs {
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
