-- Scenarios and firmware that several test files hand to the command.
local specimens = {}

-- A scenario file with a pass, a failure and both kinds of skip.
specimens.MIXED = [[
describe("outer", function()
  it("passes #quick", function() print "hello" end)
  describe("inner", function()
    it("fails on a brown-out", function()
      local rig = require("gaugerig").new()
      local gauge = rig:chip("lc709205f", { cell = rig:cell() })
      rig:run "100ms"
      assert.equal(1, gauge:read "ic_power_mode")
    end)
  end)
  pending "is not written"
  it("gives up", function() pending "no adapter" end)
end)
]]

specimens.AWKWARD_NAME = [[<b> & "q" 'r' $(touch hacked) `x` \ #todo ]] .. "\1\255é"

-- A scenario file that runs fw.so, and then has one more test.
specimens.RUNS_FIRMWARE = [[
it("runs", function()
  local rig = require("gaugerig").new()
  rig:chip("lc709205f", { cell = rig:cell() })
  rig:run "100ms"
  rig:firmware("fw.so", { spin_limit = "200ms" })
  rig:run "1s"
end)
it("comes after", function() end)
]]

---C source that reads the gauge once, and then comes to the statement, on line 5.
function specimens.main_with(statement)
  return ([[
    int depth(volatile int n) { return n ? depth(n + 1) + n : 0; }
    int main(void) {
      static int *volatile null; static volatile int zero;
      uint8_t rx[3]; gr_i2c_transfer(0x0B, (uint8_t[]){0x1A}, 1, rx, 3);
      %s
      for (;;) gr_delay_us(1000);
    }]]):format(statement)
end

return specimens
