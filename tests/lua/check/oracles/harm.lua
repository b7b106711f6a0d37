local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check #long", function()
  local box = Sandbox.for_each_test()

  for _, period_ms in ipairs { 200, 1000 } do
    it(("finds an LC709203F's harmful write in firmware that polls every %d ms"):format(period_ms), function()
      expect.contains(drivers.check(box, 1, "lc_profile_at_boot.c -DPERIOD_MS=" .. period_ms, "--chip lc709203f"),
        "FOUND  harmful_write, lc709203f.change_of_the_parameter, after the MCU was reset\n"
          .. "  It writes Change of the Parameter (0x12), which restarts RSOC from the present voltage")
    end)
  end
end)
