local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check tries #long", function()
  local box = Sandbox.for_each_test()

  it("a bq35100 that is slow to start, has its alerts masked or is sealed, which careful firmware survives", function()
    drivers.expect_findings(box, {}, "bq_switched.c -DSTORES_CAPACITY", "--html r.html")
    for _, story in ipairs { "takes 1.2 s to set INITCOMP", "arrives with every alert masked", "arrives sealed" } do
      expect.contains(box:read "r.html", "after it met a gauge that " .. story)
    end
  end)

  for _, row in ipairs {
    { "slow_start", "-DBUG_FIXED_WAIT" },
    { "alerts_masked", "-DBUG_NEEDS_ALERT" },
    { "sealed", "-DSTORES_CAPACITY -DBUG_NEVER_UNSEALS" },
  } do
    it("the variant " .. row[1], function()
      drivers.expect_findings(box, { "stalls_after_" .. row[1] }, "bq_switched.c " .. row[2])
    end)
  end

  it("a reset of the chip, which another stall does not hide, in the output or in a baseline", function()
    local harm, flags = "harmful_write, lc709204f.change_of_the_parameter", "--chip lc709204f --baseline b"
    box:write("b", "gaugerig-baseline 1\n")
    drivers.expect_findings(box, { "stalls_after_failed_transfer", "stalls_after_chip_reset", harm },
      "lc_starts_once.c", flags)
    drivers.expect_findings(box, { "stalls_after_chip_reset", harm }, "lc_starts_once.c -DRETRY", flags)
    box:write("b", "gaugerig-baseline 1\nstalls_after_failed_transfer\nharmful_write\n")
    drivers.expect_findings(box, { "stalls_after_chip_reset" }, "lc_starts_once.c", flags)
  end)

  it("a stuck SDA, but does not blame a Linux program for it", function()
    box:write("s.lua", ([[it("x", function() require("gaugerig").check { firmware = "/usr/bin/python3",
      args = { "-S", %q }, chips = { "lc709203f" },
      faults = { { kind = "stuck_sda", chip = "lc709203f", register = "ic_version", direction = "read" } } } end)]])
      :format(drivers.path "linux_poller.py"))
    local output = box:expect(0, "run", "s.lua")
    expect.contains(output, "1 passed")
    expect.lacks(output, "Not judged")
  end)
end)
