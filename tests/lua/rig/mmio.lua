local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"

describe("memory-mapped registers", function()
  local box = Sandbox.for_each_test()
  local rig
  before_each(function() rig = gaugerig.load(gaugerig.fixture "da1468x.rig") end)

  it("are the same for the script and the firmware, and show in the trace", function()
    rig.mmio:write16(0x50001C4A, 3)
    local firmware = rig:firmware(box:firmware [[
      int main(void) { printf("%d\n", gr_mmio_read16(0x50001C4A)); gr_sleep_us(GR_FOREVER); }]])
    assert.equal("3", firmware:wait_for("%d", "1s"))
    expect.contains(rig:trace(), "da1468x.usbpad")
  end)

  it("are a crash for firmware, and an error for a script, where there is none", function()
    expect.error("no register is at 0x50001B09", function() rig.mmio:read16(0x50001B09) end)
    expect.error("the value must be a whole number from 0 to 65535", function() rig.mmio:write16(0x50001B08, -1) end)
    box:firmware "int main(void) { gr_mmio_write16(0x50001B09, 0); }"
    box:write("s.lua",
      'it("x", function() local rig = require("gaugerig").new() rig:firmware "fw.so" rig:run "1s" end)')
    expect.contains(box:expect(1, "run", "s.lua"), "0x50001B09")
  end)

  it("cannot belong to two chips", function()
    expect.error("cannot add da1468x", function() rig:chip("da1468x", { cell = rig.parts.battery }) end)
  end)
end)
