local expect = require "expect"
local rigs = require "rigs"

-- Register 0x1A holds 0x1001; the CRC is that of 16 1A 17 01 10.
local GOOD_REPLY = { 0x01, 0x10, 0x53 }

local function in_order(map)
  local keys, index = require("gaugerig.names").keys(map), 0
  return function()
    index = index + 1
    return keys[index], map[keys[index]]
  end
end

describe("a fault", function()
  local rig, gauge

  before_each(function() rig, gauge = rigs.lc709205f "100ms" end)

  local function read()
    local reply, reason = rig.i2c:transfer(0x0B, { 0x1A }, 3)
    return reply or reason
  end

  local function write()
    local reply, reason = rig.i2c:transfer(0x0B, { 0x15, 0x01, 0x00, 0x64 })
    return { reply and "ok" or reason, gauge:peek "ic_power_mode" }
  end

  ---One character for each read: x where it went wrong.
  local function pattern(count)
    local marks = ""
    for _ = 1, count do marks = marks .. (type(read()) == "table" and "." or "x") end
    return marks
  end

  for kind, expected in in_order {
    nack_address = "nack_address",
    nack_data = "nack_data",
    bad_crc = { 0x01, 0x10, GOOD_REPLY[3] ~ 0xFF },
    flip_bit = { 0x00, 0x10, GOOD_REPLY[3] },
    all_ones = { 0xFF, 0xFF, 0xFF },
    stretch = "timeout",
    arbitration_lost = "arbitration_lost",
    chip_reset = "nack_address",
  } do
    it(kind .. " hits one read, and blames nobody", function()
      rig:inject { kind = kind }
      assert.same(expected, read())
      rig:run "100ms"
      assert.same(GOOD_REPLY, read())
      assert.same({}, rig:violations())
    end)
  end

  for kind, expected in in_order {
    lost_write = { "ok", 2 },
    lost_ack = { "nack_data", 1 },
    bad_crc = { "ok", 2 },
    flip_bit = { "ok", 2 },
  } do
    it(kind .. " hits a write", function()
      rig:inject { kind = kind, direction = "write" }
      assert.same(GOOD_REPLY, read())
      assert.same(expected, write())
    end)
  end

  for _, kind in ipairs { "stuck_sda", "controller_reset" } do
    it(kind .. " holds SDA until recovery clocks free it", function()
      rig:inject { kind = kind }
      assert.equal("bus_stuck", read())
      rig:run "5s"
      assert.equal("bus_stuck", read())
      assert.is_true(rig.i2c:recover())
      assert.same(GOOD_REPLY, read())
    end)
  end

  it("stuck_scl defeats recovery, and ends when it is cleared or its time is up", function()
    local fault = rig:inject { kind = "stuck_scl" }
    assert.equal("bus_stuck", read())
    assert.same({ nil, "bus_stuck" }, { rig.i2c:recover() })
    fault:clear()
    assert.same(GOOD_REPLY, read())
    rig:inject { kind = "stuck_scl", byte = 2, duration = "1s" }
    assert.equal("timeout", read())
    rig:run "1s"
    assert.same(GOOD_REPLY, read())
  end)

  it("stretch within the time-out only delays", function()
    local start_s = rig:now_s()
    rig:inject { kind = "stretch", duration = "34ms" }
    assert.same(GOOD_REPLY, read())
    assert.near(0.034 + 0.00057, rig:now_s() - start_s, 0.00003)
  end)

  it("that only delays a transfer excuses nothing in it", function()
    rig:inject { kind = "stretch", duration = "1ms" }
    gauge:write("ic_power_mode", 9)
    assert.equal("lc709205f.value_out_of_range", rig:violations()[1].rule)
  end)

  it("shows in the trace, with the write decoded", function()
    rig:inject { kind = "bad_crc" }
    write()
    write()
    expect.contains(rig:trace(), "write lc709205f.ic_power_mode = 0x0001  [15 01 00 9B]  BAD CRC  (fault: bad_crc)\n")
    expect.contains(rig:trace(), "write lc709205f.ic_power_mode = 0x0001  [15 01 00 64]\n")
  end)

  it("is aimed by chip and register", function()
    local fault = rig:inject { kind = "nack_address", chip = "lc709205f", register = "apt" }
    assert.same({ nil, "nack_address" }, { rig.i2c:transfer(0x30, { 0x0C }, 3) })
    assert.equal(".", pattern(1))
    assert.equal(0, fault:fired())
    expect.error("nack_address", gauge.read, gauge, "apt")
    assert.equal(1, fault:fired())
  end)

  it("is aimed by byte and bit", function()
    rig:inject { kind = "flip_bit", byte = 4, bit = 7 }
    rig:inject { kind = "flip_bit", byte = 4, bit = 0 }
    assert.same({ 0x01, 0x91, GOOD_REPLY[3] }, read())
    rig:inject { kind = "all_ones", byte = 4 }
    assert.same({ 0x01, 0xFF, 0xFF }, read())
    rig:inject { kind = "nack_address", byte = 2 }
    assert.equal("nack_address", read())
    assert.same({ 0x1A }, table.remove(rig:transfers()).written)
  end)

  it("starts at the nth transfer and repeats a number of times", function()
    rig:inject { kind = "nack_data", nth = 3, times = 2 }
    assert.equal("..xx..", pattern(6))
  end)

  it("lasts until it is cleared", function()
    local fault = rig:inject { kind = "nack_data", times = "forever" }
    assert.equal("xxxx", pattern(4))
    fault:clear()
    assert.equal("..", pattern(2))
  end)

  it("lasts for a duration from its first hit", function()
    rig:inject { kind = "nack_data", duration = "1s" }
    rig:run "5s"
    assert.equal("xxx", pattern(3))
    rig:run "1s"
    assert.equal(".", pattern(1))
  end)

  it("strikes at a rate", function()
    local fault = rig:inject { kind = "nack_data", rate = 0.25 }
    local _, count = pattern(4000):gsub("x", "")
    assert.near(1000, count, 140) -- five standard deviations
    assert.equal(count, fault:fired())
  end)

  it("makes chip:read raise on a bad CRC", function()
    rig:inject { kind = "bad_crc" }
    expect.error("reading lc709205f.apt failed: bad_crc", gauge.read, gauge, "apt")
  end)

  it("that has not fired fails the rig", function()
    rig:inject { kind = "lost_ack", chip = gauge }
    read()
    expect.error('the fault { chip = lc709205f, kind = "lost_ack" } never fired', rig.verify, rig)
    write()
    rig:verify()
  end)
end)
