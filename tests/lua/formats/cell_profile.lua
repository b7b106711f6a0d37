local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"
local resavings = require "resavings"

describe("a cell profile", function()
  local box = Sandbox.for_each_test()
  local sample = Sandbox.sample "version-1.profile"

  it("of version 1 gives the voltage that its figures do", function()
    for _, resave in ipairs(resavings) do
      local rig = gaugerig.new()
      local cell = rig:cell { profile = box:write("a.profile", resave(sample)), soc_pct = 80, load_ma = 36 }
      assert.near(4000 - 36, cell:state().voltage_mv, 0.01)
      rig:run "100s"
      assert.near(3990 - 36 - 18 * (1 - math.exp(-5)) - 9 * (1 - math.exp(-1 / 3)), cell:state().voltage_mv, 0.05)
    end
  end)

  it("scales to another capacity as cells in parallel would", function()
    local cell = gaugerig.new():cell { profile = box:write("a.profile", sample), capacity_mah = 200 }
    assert.near(875, cell:state().resistance_mohm, 0.01)
  end)

  it("is found beside the rig file that names it", function()
    box:write("board/a.profile", sample)
    local rig = gaugerig.load(box:write("board/b.rig", 'gaugerig_rig(1) cell "c" { profile = "a.profile" }'))
    assert.equal(100, rig.parts.c:state().capacity_mah)
  end)

  it("that is wrong is refused with its line", function()
    for fragment, text in pairs {
      [":1: this is version 2"] = sample:gsub("profile 1", "profile 2"),
      [":1: this is not a cell profile"] = "soc,mv\n0,3000\n",
      [':4: unknown key "capacity_mh"; did you mean "capacity_mah"?'] = sample:gsub("capacity_mah", "capacity_mh"),
      [":5: capacity_mah is given twice"] = sample:gsub("charge_mv", "capacity_mah"),
      [':14: ocv_mv must be a number from 100 to 30000, not "3,7"'] = sample:gsub("3700.0", "3,7"),
      [":15: the voltage at 100 % is lower than at 50 %"] = sample:gsub("4200.0", "3600"),
      [":14: the rows must reach from 0 to 100 %"] = sample:gsub("[^\n]*\n$", ""),
      [":15: expected a row of 3 numbers"] = sample:sub(1, -8),
      [" has no capacity, so give capacity_mah"] = sample:gsub("capacity_mah", "#"),
    } do
      expect.error("a.profile" .. fragment,
        function() gaugerig.new():cell { profile = box:write("a.profile", text) } end)
    end
  end)
end)
