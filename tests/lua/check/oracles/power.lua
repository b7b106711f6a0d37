local Sandbox = require "sandbox"
local drivers = require "drivers"
local expect = require "expect"

describe("gaugerig check", function()
  local box = Sandbox.for_each_test()

  it("finds a gauge that is left on only after an error #long", function()
    drivers.expect_findings(box, {}, "bq_switched.c", "--repeats 1")
    local output = drivers.expect_findings(box, { "left_powered, bq35100.GE" }, "bq_switched.c -DBUG_LEAVES_ON")
    expect.contains(output, "After the error it leaves GE high")
  end)
end)
