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
    { "frozen_reading", "KEEPS_FIRST", "It keeps showing the cell temperature that it read at boot" },
  } do
    it(row[1], function()
      local titles = { row[1] .. ", lc709205f.cell_temperature" }
      expect.contains(drivers.expect_findings(box, titles, "lc_thermometer.c -DBUG_" .. row[2]), row[3])
    end)
  end
end)
