local Bench = require "bench"

-- The bits of each register that can be written and read back.
local masks = {
  [0x17] = 0x0F, [0x18] = 0x01, [0x19] = 0xFF, [0x1C] = 0x07, [0x20] = 0x03, [0x24] = 0x03, [0x28] = 0x03,
  [0x2C] = 0x07, [0x30] = 0x0F, [0x34] = 0x03, [0x36] = 0xF0, [0x37] = 0x01, [0x38] = 0xFF, [0x39] = 0x0F,
  [0x3A] = 0xFF, [0x3B] = 0x0F, [0x3C] = 0xFF, [0x3D] = 0x0F, [0x3E] = 0xFF, [0x3F] = 0x0F, [0x40] = 0x3F,
  [0x41] = 0x3F,
}
local reset_values = { [0x20] = 0x03, [0x2C] = 0x01 }

describe("ADS7142 registers", function()
  it("can be eight chips on one bus", function()
    local bench, chips = Bench.new(), {}
    for address = 0x19, 0x1F do chips[address] = bench.rig:chip("ads7142", { address = address }) end
    for address, chip in pairs(chips) do chip:write("nclk_sel", address) end
    for address = 0x19, 0x1F do assert.same({ address }, bench.rig.i2c:transfer(address, { 0x10, 0x19 }, 1)) end
    assert.equal(0, bench.adc:read "nclk_sel")
    assert.is_nil((bench.rig.i2c:transfer(0x17)))
  end)

  it("have their reset values, and only their own bits", function()
    local bench = Bench.new()
    for code = 0, 0x41 do assert.equal(reset_values[code] or 0, bench.adc:read(code), code) end
    for code, mask in pairs(masks) do
      bench.adc:write(code, 0xFF)
      assert.equal(mask, bench.adc:read(code), code)
    end
  end)

  it("take all six opcodes", function()
    local bench = Bench.new()
    bench:send { 0x08, 0x19, 0x0F }
    bench:send { 0x18, 0x19, 0x30 }
    bench:send { 0x20, 0x19, 0x03 }
    assert.same({ 0x3C }, bench:send({ 0x10, 0x19 }, 1))
    bench:send { 0x28, 0x38, 0x11, 0x02, 0x33 }
    assert.same({ 0x11, 0x02, 0x33, 0 }, bench:send({ 0x30, 0x38 }, 4))
    assert.same({}, bench:broken_rules())
  end)

  it("are read after a STOP too, and the next read gives data again", function()
    local bench = Bench.new()
    bench:input(0xABC)
    bench:send { 0x10, 0x20 }
    assert.same({ 0x03 }, bench:send({}, 1))
    assert.equal("auto_seq_chen", table.remove(bench.rig:transfers()).register)
    assert.same({ 0xAB, 0xC0 }, bench:send({}, 2))
  end)

  it("are reset by DEVICE_RESET only with the key, which stays", function()
    local bench = Bench.new()
    bench:configure { nclk_sel = 50 }
    bench.adc:write("device_reset", 1)
    assert.equal(50, bench.adc:read "nclk_sel")
    bench.adc:write("wkey", 0x0A)
    bench.adc:write("device_reset", 1)
    assert.same({ 0, 0x0A }, { bench.adc:read "nclk_sel", bench.adc:read "wkey" })
    assert.same({ "reset_without_key" }, bench:broken_rules())
  end)

  it("are reset by the general call 0x06, and not by 0x04", function()
    for resets, expected in pairs { [true] = 0, [false] = 100 } do
      local bench = Bench.new { general_call_resets_settings = resets }
      bench:start(0)
      assert.same({}, bench.rig.i2c:transfer(0, { 0x04 }))
      assert.equal(1, bench:pin "BUSY")
      bench.rig.i2c:transfer(0, { 0x06 })
      assert.same({ 0, expected }, { bench:pin "BUSY", bench.adc:read "nclk_sel" })
    end
  end)

  it("show the mode and the bus speed", function()
    local bench = Bench.new()
    for mode, status in pairs { [0] = 0, [4] = 0, [6] = 2, [7] = 3 } do
      bench.adc:write("opmode_sel", mode)
      assert.equal(status, bench.adc:read(0))
    end
    bench.adc:write("opmode_sel", 6)
    bench.rig.i2c:configure { speed_hz = 3400000 }
    assert.equal(6, bench.adc:read(0))
    bench.rig.i2c:configure { speed_hz = 3400001 }
    bench.adc:read(0)
    assert.same({ "bus_too_fast" }, bench:broken_rules())
  end)

  it("report each kind of misuse", function()
    local bench = Bench.new()
    assert.same({}, bench:send { 0x1C, 0x06 })
    bench:send { 0x00, 0x06 }
    bench:send { 0x08, 0x38, 0xD9, 0x04 }
    bench.adc:write("data_buffer_opmode", 2)
    bench.adc:write("data_buffer_opmode", 1)
    bench.adc:write(0x05, 1)
    bench.adc:write("data_buffer_status", 1)
    bench.adc:write("pre_alt_max_event_count", 3)
    bench:start(0)
    bench.adc:write("nclk_sel", 100)
    bench.adc:write("opmode_sel", 7)
    assert.same({ "unknown_opcode", "misaddressed_reset", "extra_bytes", "undefined_mode", "reserved_register",
      "wrong_direction", "reserved_bits", "changed_while_busy" }, bench:broken_rules())
  end)
end)
