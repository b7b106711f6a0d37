local Sandbox = require "sandbox"
local expect = require "expect"
local resavings = require "resavings"
local rigs = require "rigs"

local sample = Sandbox.sample

local function power_on() return rigs.bq35100("300ms", 36) end

describe("a flash stream", function()
  local box = Sandbox.for_each_test()

  it("is played over the bus, however it was saved", function()
    for _, resave in ipairs {
      string.lower, function(text) return (text:gsub(": ", ":")) end, table.unpack(resavings),
    } do
      local rig, gauge = power_on()
      rig.i2c:play(box:write("a.gm.fs", resave(sample "eos_mode.gm.fs")))
      assert.same({ 0x82, 1 }, { gauge.flash:get "operation_config_a", (gauge.flash:wear()) })
      assert.near(0.4, rig:now_s(), 0.01)
    end
  end)

  it("takes lines of 100 bytes", function()
    local rig = power_on()
    rig:chip "ads7142"
    rig.i2c:play(box:write("a.gm.fs", "W: 30 28 41" .. (" 00"):rep(99)))
    assert.equal(0x18, table.remove(rig:transfers()).address)
  end)

  it("stops at a failed compare or transfer", function()
    local rig, gauge = power_on()
    gauge:write("control", 0x0020)
    expect.error("eos_mode.gm.fs:6: byte 3 read as 80, not 82", rig.i2c.play, rig.i2c, "samples/eos_mode.gm.fs")
    gauge:pin("GE"):set(0)
    expect.error("eos_mode.gm.fs:2: the transfer failed: nack_address", rig.i2c.play, rig.i2c, "samples/eos_mode.gm.fs")
  end)

  it("that is wrong or needs the boot ROM is refused before anything is sent", function()
    local rig = power_on()
    local good = sample "eos_mode.gm.fs"
    for _, case in ipairs {
      { "a.df.fs", good, ":1: a .df.fs stream programs through the boot ROM" },
      { "A.BQ.FS", good, ":1: a .bq.fs stream programs through the boot ROM" },
      { "a.fs", good .. "W: AA 00 00 0F", ":7: this line enters the boot ROM" },
      { "a.fs", good .. "SWW: 16 00 0F00", ":7: this is an SMBus stream" },
      { "a.fs", good .. "W: AA 3E 1", ':7: "1" is not a byte' },
      { "a.fs", good .. "W: 55 3E 01", ":7: 55 is not an 8-bit write address" },
      { "a.fs", good .. "X: soon", ":7: X: takes whole milliseconds" },
      { "a.fs", "; nothing", ":1: the file holds no commands" },
    } do
      expect.error(case[1] .. case[3], rig.i2c.play, rig.i2c, box:write(case[1], case[2]))
    end
    assert.same({}, rig:transfers())
  end)
end)
