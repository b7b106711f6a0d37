local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("a finding's scenario fails from another directory, until the bug is fixed, #long", function()
  local box = Sandbox.for_each_test()

  -- The kind of case, the finding, its firmware and bug, a field of its scenario, and some of its text.
  for _, row in ipairs {
    { "no fault", "reading_jumps", "lc_thermometer.c", "BAD_TABLE", 'finding = "reading_jumps', "Most other values" },
    { "a stage", "stalls_after_failed_transfer", "lc_rare_read.c", "GIVES_UP", 'register = "cell_temp',
      "no longer reads" },
    { "a variant", "stalls_after_slow_start", "bq_switched.c", "FIXED_WAIT", 'variant = "slow_start"',
      "no longer reads" },
    { "a wrap", "clock_wraps", "lc_timer.c", "WRAP_32", 'wrap = "32_bit_ms"', "unsigned difference" },
    { "a corrupt read", "uses_corrupt_data", "lc_led.c", "CRC_VOLT", "corrupt = {", "CRC is wrong", "--repeats 1" },
    { "a fault and a rig file", "settings_after_lost_write", "lc_set_up.c", "TRUSTS_WRITES", "faults = {", "is still",
      "--repeats 1 --rig board.rig" },
  } do
    it("for " .. row[1], function()
      local id, file, bug, field, text, flags = table.unpack(row, 2)
      box:write("board.rig", Sandbox.sample "version-1.rig")
      drivers.check(box, 1, file .. " -DBUG_" .. bug, (flags or "") .. " --out deep/findings")
      local scenario = ("deep/findings/%s.lua"):format(id)
      expect.contains(box:read(scenario), field)

      local run = "mkdir -p other/place && cd other/place && " .. Sandbox.command_line("run", "../../" .. scenario)
      expect.contains(box:exits(1, run), text)
      drivers.build(box, file)
      expect.lacks(box:exits(0, run), "Not judged")
    end)
  end
end)
