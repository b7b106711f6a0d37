local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"
local gaugerig = require "gaugerig"

describe("gaugerig check follows the voltage", function()
  local box = Sandbox.for_each_test()
  local FALSE_READING = { "false_reading, lc709205f.cell_voltage" }

  for _, row in ipairs {
    { "in JSON #long", "JSON", "volts: cell voltage, in V", '"battery":{"volts":0.000}' },
    { "in hexadecimal #long", "HEX", 'bytes 2 to 3 of "TX #": cell voltage, in mV', 'prints "TX 010000A5"' },
    { "in a packet to another device", "PACKET", "bytes 2 to 3 of the write to 0x42: cell voltage, in mV",
      "writes to 0x42: 01 00 00 A5" },
    { "in a global variable #long", "GLOBAL", "the variable battery_mv: cell voltage, in mV", "battery_mv to 0" },
    { "in a static variable", "STATIC", "the variable battery_mv: cell voltage, in mV", "battery_mv to 0" },
  } do
    it(row[1], function()
      local recipe = "lc_outputs.c -D" .. row[2]
      expect.contains(drivers.expect_findings(box, {}, recipe), ("Outputs: %s\nNot judged: faults in"):format(row[3]))
      expect.contains(drivers.expect_findings(box, FALSE_READING, recipe .. " -DBUG_ZERO_ON_ERROR"), row[4])
    end)
  end

  it("in a variable beside a printed value only if it is watched #long", function()
    local buggy = "lc_outputs.c -DWATCHED -DBUG_ZERO_ON_ERROR"
    expect.lacks(drivers.expect_findings(box, {}, buggy), "battery_mv")
    expect.contains(drivers.expect_findings(box, FALSE_READING, buggy, "--watch battery_mv"), "battery_mv to 0")
    drivers.expect_findings(box, {}, "lc_outputs.c -DWATCHED", "--watch battery_mv")
  end)

  it("on a row of lamps, which may go blank on an error only if the firmware tells of that #long", function()
    local output = drivers.expect_findings(box, {}, "lc_outputs.c -DTRIES=1 -DBLANK_ON_ERROR", "--repeats 3")
    expect.contains(output, "Outputs: pin 4: cell voltage\n")
    output = drivers.expect_findings(box, FALSE_READING, "lc_outputs.c -DTRIES=1 -DBUG_ZERO_ON_ERROR", "--repeats 3")
    expect.contains(output, "sets pin 4 to 0 as it does for a low voltage")
  end)

  it("on a single pin, which may go low on an error to fail safe #long", function()
    drivers.expect_findings(box, {}, "lc_outputs.c -DTRIES=1 -DLAMP_COUNT=1 -DBUG_ZERO_ON_ERROR", "--repeats 3")
  end)

  it("that the meter prints every other day #long", function()
    local output = box:expect(0, "check", "--rig", gaugerig.fixture "tida-01546.rig", "--repeats", "0",
      "--shard", "1/99", gaugerig.fixture "meter/careful.so")
    expect.contains(output, "voltage_mv: cell voltage, in mV")
  end)
end)
