local expect = require "expect"
local gaugerig = require "gaugerig"
local rigs = require "rigs"

-- Register 0x1A holds 0x1001; the CRC is that of 16 1A 17 01 10.
local GOOD_REPLY = { 0x01, 0x10, 0x53 }

describe("a fault by a reply hook", function()
  local rig, gauge

  before_each(function() rig, gauge = rigs.lc709205f "100ms" end)

  local function read() return rig.i2c:transfer(0x0B, { 0x1A }, 3) end

  it("sees the transfer and replaces its bytes", function()
    local seen
    rig.i2c:on_reply(function(transfer)
      seen = transfer
      return { 1, 2, 3 }
    end)
    assert.same({ 1, 2, 3 }, read())
    assert.same({
      source = "script", address = 0x0B, chip = "lc709205f", register = "number_of_the_parameter",
      direction = "read", value = 0x1001, written = { 0x1A }, reply = GOOD_REPLY,
    }, seen)
    rig.i2c:on_reply(nil)
    assert.same(GOOD_REPLY, read())
  end)

  it("forges a value with a right CRC", function()
    rig.i2c:on_reply(function(transfer) return transfer.register == "cell_voltage" and 3778 or nil end)
    assert.same({ 0xC2, 0x0E, 0x86 }, rig.i2c:transfer(0x0B, { 0x09 }, 3))
    assert.same(GOOD_REPLY, read())
  end)

  it("passes its errors to the scenario", function()
    rig.i2c:on_reply(function() return { 1 } end)
    expect.error("returned 1 bytes, but the controller reads 3", read)
    rig.i2c:on_reply(function() return 70000 end)
    expect.error("from -32768 to 65535, not 70000", read)
    rig.i2c:on_reply(function() rig:run "1s" end)
    expect.error("cannot use the bus or let time pass", read)
  end)

  it("reaches firmware, and an error in it stops the run", function()
    local fw = rig:firmware(gaugerig.fixture "lc709205f/careful.so", { pins = { [0] = gauge:pin "ALARMB" } })
    rig.i2c:on_reply(function(transfer) return transfer.register == "cell_voltage" and 1234 or nil end)
    assert.equal("1234", fw:wait_for("voltage_mv=(%d+)", "10s"))
    rig.i2c:on_reply(function() error "broken hook" end)
    expect.error("broken hook", rig.run, rig, "1h")
    assert.is_true(rig:now_s() < 10)
  end)
end)
