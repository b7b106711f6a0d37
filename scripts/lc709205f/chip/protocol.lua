local bench = require "bench"

local ADDRESS = bench.ADDRESS

describe("LC709205F protocol", function()
  it("answers 3778 mV with the bytes of Figure 7", function()
    local rig, cell = bench.running()
    cell:force { voltage_mv = 3778 }
    rig:run "3s"
    assert.same({ 0xC2, 0x0E, 0x86 }, rig.i2c:transfer(ADDRESS, { 0x09 }, 3))
    assert.same({}, bench.broken_rules(rig))
  end)

  it("finds the CRC of Figure 8 right, though 0x09 is read-only", function()
    local rig = bench.powered()
    assert.same({}, rig.i2c:transfer(ADDRESS, { 0x09, 0x55, 0xAA, 0x3B }))
    assert.same({ "wrong_direction" }, bench.broken_rules(rig))
  end)

  it("takes a write with the right CRC", function()
    local rig, _, gauge = bench.powered()
    rig.i2c:transfer(ADDRESS, { 0x15, 0x01, 0x00, 0x64 })
    assert.equal(1, gauge:read "ic_power_mode")
    rig.i2c:transfer(ADDRESS, { 0x15, 0x02, 0x00, 0x5B })
    assert.equal(2, gauge:read "ic_power_mode")
  end)

  it("discards a write without a CRC", function()
    local rig, _, gauge = bench.powered()
    assert.same({}, rig.i2c:transfer(ADDRESS, { 0x15, 0x01, 0x00 }))
    assert.equal(2, gauge:read "ic_power_mode")
    assert.same({ "write_crc_missing" }, bench.broken_rules(rig))
  end)

  it("discards a write with a wrong CRC, with an ACK or a NACK", function()
    local rig, _, gauge = bench.powered()
    assert.same({}, rig.i2c:transfer(ADDRESS, { 0x15, 0x01, 0x00, 0x65 }))
    gauge:set { on_bad_crc = "nack" }
    assert.same({ nil, "nack_data" }, { rig.i2c:transfer(ADDRESS, { 0x15, 0x01, 0x00, 0x65 }) })
    assert.equal(2, gauge:read "ic_power_mode")
    assert.same({ "write_crc_wrong", "write_crc_wrong" }, bench.broken_rules(rig))
    assert.matches("should have been 0x64", rig:violations()[1].message)
  end)

  it("ignores bytes after the CRC of a write", function()
    local rig, _, gauge = bench.running()
    assert.same({}, rig.i2c:transfer(ADDRESS, { 0x15, 0x02, 0x00, 0x5B, 0x03, 0x00 }))
    assert.same({ 2, 1 }, { gauge:read "ic_power_mode", gauge:read "status_bit" })
    assert.same({ "write_too_long" }, bench.broken_rules(rig))
  end)

  it("lets a read stop before the CRC, and reports it", function()
    local rig = bench.powered()
    assert.same({ 0x01, 0x10 }, rig.i2c:transfer(ADDRESS, { 0x1A }, 2))
    assert.same({ "crc_not_read" }, bench.broken_rules(rig))
  end)

  it("sends 0xFF past the CRC, and is not upset by it", function()
    local rig, _, gauge = bench.powered()
    assert.equal(0xFF, rig.i2c:transfer(ADDRESS, { 0x1A }, 4)[4])
    assert.equal(0x1001, gauge:read "number_of_the_parameter")
    assert.same({}, bench.broken_rules(rig))
  end)

  it("sends all ones after a STOP in place of the repeated START", function()
    local rig = bench.powered()
    rig.i2c:transfer(ADDRESS, { 0x1A })
    assert.same({ 0xFF, 0xFF, 0xFF }, rig.i2c:transfer(ADDRESS, {}, 3))
    assert.same({ 0xFF }, rig.i2c:transfer(ADDRESS, {}, 1))
    assert.same({ "stop_before_read", "read_without_command" }, bench.broken_rules(rig))
  end)

  it("answers only to the 7-bit address 0x0B", function()
    local rig = bench.powered()
    for address = 0, 0x7F do
      assert.equal(address == ADDRESS, rig.i2c:transfer(address) ~= nil, address)
    end
  end)

  it("reports a clock above 400 kHz", function()
    local rig, _, gauge = bench.powered()
    rig.i2c:configure { speed_hz = 400000 }
    gauge:read "apt"
    assert.same({}, bench.broken_rules(rig))
    rig.i2c:configure { speed_hz = 400001 }
    gauge:read "apt"
    assert.same({ "bus_too_fast" }, bench.broken_rules(rig))
  end)

  it("stretches the clock before a reply and after a write", function()
    local rig, _, gauge = bench.powered({}, { stretch = "5ms" })
    assert.equal(0x001E, gauge:read "apt")
    rig.i2c:configure { timeout = "4ms" }
    assert.same({ nil, "timeout" }, { rig.i2c:transfer(ADDRESS, { 0x0C }, 3) })
    assert.same({ nil, "timeout" }, { rig.i2c:transfer(ADDRESS, { 0x15, 0x02, 0x00, 0x5B }) })
  end)

  it("keeps a transfer that stalls under 12 s and drops one that stalls over 14 s", function()
    local rig, _, gauge = bench.powered()
    rig.i2c:configure { timeout = "1min" }
    rig:inject { kind = "stretch", byte = 2, duration = "14.1s" }
    assert.same({ nil, "nack_data" }, { rig.i2c:transfer(ADDRESS, { 0x15, 0x01, 0x00, 0x64 }) })
    assert.equal(2, gauge:read "ic_power_mode")
    rig:inject { kind = "stretch", byte = 2, duration = "11.9s" }
    gauge:write("ic_power_mode", 1)
    assert.equal(1, gauge:read "ic_power_mode")
  end)

  it("reports a controller that stalls past the time-out", function()
    local rig, _, gauge = bench.powered({}, { stretch = "10s" })
    rig.i2c:configure { timeout = "1min", speed_hz = 2 }
    assert.has_error(function() gauge:read "apt" end)
    assert.same({ "bus_timeout" }, bench.broken_rules(rig))
  end)

  it("lets go of SDA 12 to 14 s after the controller vanishes", function()
    local rig, _, gauge = bench.powered()
    rig:inject { kind = "controller_reset" }
    rig.i2c:transfer(ADDRESS, { 0x0C }, 3)
    rig:run "11.9s"
    assert.same({ nil, "bus_stuck" }, { rig.i2c:transfer(ADDRESS, { 0x0C }, 3) })
    rig:run "2.2s"
    assert.equal(0x001E, gauge:read "apt")
  end)
end)
