local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check, on an awkward output, #long", function()
  local box = Sandbox.for_each_test()

  it("follows a union that is watched", function()
    local output = drivers.expect_findings(box, {}, "lc_odd_outputs.c -DUNION", "--watch battery")
    expect.contains(output, "the variable battery: cell voltage, in mV")
  end)

  it("follows column 251", function()
    expect.contains(drivers.expect_findings(box, {}, "lc_odd_outputs.c -DWIDE"), ": cell voltage, in mV")
  end)

  it("does not blame a line whose words keep changing", function()
    drivers.expect_findings(box, {}, "lc_odd_outputs.c")
    drivers.expect_findings(box, {}, "lc_odd_outputs.c -DHEX_COUNT")
  end)

  it("does not let a right variable vouch for a printed number", function()
    local output = drivers.expect_findings(box, {}, "lc_odd_outputs.c -DBUG_PRINTS_OTHER")
    expect.contains(output, "Not judged: voltage, which it prints, and which does not follow cell voltage")
  end)

  for _, options in ipairs { "ain0_mv = 1500", "ain1_mv = 900" } do
    it("starts from the inputs of a rig with " .. options, function()
      box:write("a.rig", ('gaugerig_rig(1)\nchip "adc" { type = "ads7142", %s }\n'):format(options))
      expect.contains(drivers.expect_findings(box, {}, "word_poller.c", "--rig a.rig"), "code: input 0")
    end)
  end
end)
