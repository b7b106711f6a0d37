local Sandbox = require "sandbox"
local expect = require "expect"
local resavings = require "resavings"
local rigs = require "rigs"

local sample = Sandbox.sample

local function power_on() return rigs.bq35100("300ms", 36) end

describe("a flash image", function()
  local box = Sandbox.for_each_test()

  it("carries the total, the settings, the seal and the wear to another rig", function()
    local rig, gauge = power_on()
    gauge.flash:set { cell_design_capacity = 1234 }
    for _, step in ipairs { { 0x0011, "100s" }, { 0x0012, "1s" }, { 0x0020, "1s" } } do
      gauge:write("control", step[1])
      rig:run(step[2])
    end
    gauge.flash:save(box:path "a.flash")

    for _, resave in ipairs(resavings) do
      local other_rig, other = power_on()
      other.flash:load(box:write("b.flash", resave(box:read "a.flash")))
      other_rig:run "300ms"
      assert.same({ -1000, 1234, 0x6180, 2 },
        { other:read "accumulated_capacity", other:read "design_capacity", other:read "control", (other.flash:wear()) })
    end
  end)

  it("of version 1 still loads", function()
    local rig, gauge = power_on()
    gauge.flash:load "samples/version-1.flash"
    rig:run "300ms"
    assert.same({ -1000, 1234, 1 },
      { gauge:read "accumulated_capacity", gauge:read "design_capacity", (gauge.flash:wear()) })
  end)

  it("that is damaged is refused with its line, and changes nothing", function()
    local flash, good = select(2, power_on()).flash, sample "version-1.flash"
    for fragment, text in pairs {
      [":1: this is version 2"] = good:gsub("flash 1", "flash 2"),
      [':1: expected "gaugerig-flash 1"'] = "os.exit(1)",
      [":2: this is the flash of a bq27441"] = good:gsub("bq35100", "bq27441"),
      [":3: the count of writes is too large"] = good:gsub("writes 1", "writes " .. ("9"):rep(30)),
      [':4: "7G" is not a byte'] = good:gsub("7C", "7G", 1),
      [":5: expected the bytes at 4010"] = good:gsub("4010:[^\n]*\n", ""),
      [":67: the file ends here"] = good:gsub("4400:.*", ""),
      [":69: more lines than"] = good .. "4401: 00\n",
    } do
      expect.error("bad.flash" .. fragment, flash.load, flash, box:write("bad.flash", text))
    end
    assert.equal(2200, flash:get "cell_design_capacity")
    expect.error("cannot write", flash.save, flash, box:path "none/a.flash")
  end)
end)
