local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check finds that firmware stays slow #long", function()
  local box = Sandbox.for_each_test()

  it("but not if its back-off of ten minutes ends", function()
    drivers.expect_findings(box, {}, "lc_thermometer.c -DSLOW_MS=600000")
  end)

  for _, slow_s in ipairs { 600, 20 } do
    it(("if an error takes its period from 5 s to %d s for good"):format(slow_s), function()
      local output = drivers.expect_findings(box, { "slow_after_failed_transfer" },
        "lc_thermometer.c -DBUG_STAYS_SLOW -DSLOW_MS=" .. 1000 * slow_s)
      expect.contains(output, "far less often than every 5 s")
    end)
  end
end)

describe("gaugerig check, on a chip with no CRC, #long", function()
  local box = Sandbox.for_each_test()

  it("says that it cannot judge firmware that stops after a corrupt reply", function()
    local never_started = { "frozen_reading, bq35100.voltage" }
    local output = drivers.expect_findings(box, never_started, "bq_doubts_once.c", "--repeats 1")
    expect.contains(output, "Not judged: whether it is right to stop for good after a corrupt byte")
  end)
end)

describe("gaugerig.check, on a calibration that a fault delays,", function()
  local box = Sandbox.for_each_test()

  it("allows for noise and no more", function()
    box:write("late.lua", [[it("is late", function()
      require "gaugerig".check { firmware = "./fw.so", chips = { "bq35100" },
        faults = { { kind = "nack_address", chip = "bq35100", register = "voltage", direction = "read" } } }
    end)]])
    drivers.build(box, "bq_calibrates.c -DDRIFT_MV=1")
    expect.lacks(box:expect(0, "run", "late.lua"), "Not judged")
    drivers.build(box, "bq_calibrates.c -DDRIFT_MV=20")
    expect.contains(box:expect(1, "run", "late.lua"), "Pack V Offset (0x400F) is still 0x21")
  end)
end)
