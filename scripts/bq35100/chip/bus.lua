local Bench = require "bench"
local helpers = require "helpers"

describe("bq35100 power", function()
  it("gives a NACK while GE is low", function()
    local bench = Bench.off()
    assert.same({ nil, "nack_address" }, { bench:send "00" })
    bench:power_cycle()
    assert.same({}, bench:send "00")
    bench.gauge:pin("GE"):set(0)
    assert.same({ nil, "nack_address" }, { bench:send "00" })
  end)

  it("stretches a first access 10 ms after GE by the 103.5 ms seen on a real part", function()
    local bench = Bench.off()
    bench.rig.i2c:configure { timeout = "1s" }
    bench.gauge:pin("GE"):set(1)
    bench.rig:run "10ms"
    assert.equal(0, bench:status(Bench.INITCOMP))
    assert.near(0.1135, bench.rig:now_s(), 0.001)
  end)

  it("can refuse that access instead", function()
    local bench = Bench.off({}, {}, { during_boot = "nack" })
    bench.gauge:pin("GE"):set(1)
    assert.same({ nil, "nack_address" }, { bench:send "00" })
  end)

  it("pulls ALERT at INITCOMP, 250 ms after GE, and has no results before", function()
    local bench = Bench.off()
    bench.gauge:pin("GE"):set(1)
    bench.rig:run "248ms"
    assert.same({ 0, 1 }, { bench.gauge:read "voltage", bench:alert_pin() })
    bench.rig:run "2ms"
    assert.same({ 3670, 0 }, { bench.gauge:read "voltage", bench:alert_pin() })
    assert.same({ "result_not_ready" }, bench:broken_rules())
  end)

  it("runs from 2.2 V, with 115 mV of hysteresis", function()
    local bench = Bench.on()
    for _, step in ipairs { { 2090, true }, { 2080, false }, { 2190, false }, { 2200, true } } do
      bench.cell:force { voltage_mv = step[1] }
      bench.rig:run "300ms"
      assert.equal(step[2], bench:send "00" ~= nil, step[1])
    end
  end)

  it("counts its own supply current in Current", function()
    local bench = Bench.on({ load_ma = 5 }, {}, { supply_ua = 1000 })
    bench:control(Bench.START, "2s")
    assert.equal(-6, bench.gauge:read "current")
    bench.gauge:pin("GE"):set(0)
    assert.equal(-5, bench.cell:state().current_ma)
  end)
end)

describe("bq35100 commands", function()
  it("come low byte first, with a pointer that advances, wraps and survives a STOP", function()
    local bench = Bench.on()
    assert.near(0x0E56, bench.cell:state().voltage_mv, 0.5)
    assert.equal("A6 0B 56 0E", bench:fetch(0x06, 4))
    assert.equal("00 80 20", bench:fetch(0x7F, 3))
    bench:send "08"
    assert.equal("56", bench:fetch(nil, 1))
    assert.equal("0E", bench:fetch(nil, 1))
    assert.equal("98 08", bench:fetch(0x3C, 2))
  end)

  it("end at 0x7F, and take no data where they are read-only", function()
    local bench = Bench.on()
    assert.same({ nil, "nack_data" }, { bench:send "80" })
    assert.same({ nil, "nack_data" }, { bench:send "08 00" })
    assert.same({ nil, "nack_data" }, { bench:send "06 00 0B" })
    assert.same({ "bad_command", "read_only", "read_only" }, bench:broken_rules())
  end)

  it("are served up to 400 kHz", function()
    local bench = Bench.on()
    for _, speed_hz in ipairs { 400000, 400001 } do
      bench.rig.i2c:configure { speed_hz = speed_hz }
      bench:status()
    end
    assert.same({ "bus_too_fast" }, bench:broken_rules())
  end)

  it("are dropped when the bus stalls for over 2 s", function()
    local bench = Bench.on()
    bench.rig.i2c:configure { timeout = "1min" }
    for length, expected in helpers.sorted_pairs { ["1.9s"] = "0E", ["2.1s"] = "FF" } do
      bench.rig:inject { kind = "stretch", duration = length }
      assert.equal(expected, bench:fetch(0x08, 2):sub(-2))
    end
  end)

  it("take the temperature from the thermistor, the die or the host", function()
    local function temperatures(config)
      local bench = Bench.on({ temp_c = -10 }, { operation_config_a = config }, { die_temp_c = 40 })
      return bench, { bench.gauge:read "temperature", bench.gauge:read "internal_temperature" }
    end
    assert.same({ 2632, 3132 }, select(2, temperatures(0x80)))
    assert.same({ 3132, 3132 }, select(2, temperatures(0x00)))
    local bench, at_start = temperatures(0x20)
    assert.same({ 2982, 3132 }, at_start)
    bench.gauge:write("temperature", 2500)
    bench:control(Bench.START, "5s")
    assert.equal(2500, bench.gauge:read "temperature")
  end)

  it("measure a pack through the divider, and saturate on BAT without it", function()
    local pack = { series = 3 }
    assert.near(3 * 3670, Bench.on(pack, { operation_config_a = 0xC0 }).gauge:read "voltage", 1)
    local bench = Bench.on(pack)
    assert.equal(5000, bench.gauge:read "voltage")
    assert.same({ "input_over_range" }, bench:broken_rules())
  end)
end)

describe("bq35100 subcommands", function()
  it("answer in MACData with an echo, through Control or the MAC register", function()
    local bench = Bench.on({}, { data_flash_version = 0x1234 })
    for _, register in ipairs { "00", "3E" } do
      for code, answer in helpers.sorted_pairs {
        ["01 00"] = "00 01", ["03 00"] = "A8 00", ["06 00"] = "06 06", ["0C 00"] = "34 12",
      } do
        bench:send(register .. code)
        assert.equal(code .. " " .. answer, bench:fetch(0x3E, 4))
      end
    end
    bench:control(0x0002)
    assert.equal("01 00 01 02", bench:fetch(0x40, 4))
    bench:control(0x0007)
    assert.equal(0x0002, bench.gauge:read "mac_data")
    assert.same({}, bench:broken_rules())
  end)

  it("give a chemistry checksum that follows the table", function()
    local function checksum(flash)
      local bench = Bench.on({}, flash)
      bench:control(0x0005)
      return bench.gauge:read "mac_data"
    end
    assert.not_equal(checksum {}, checksum { ra_3 = 1 })
  end)

  it("leave CONTROL_STATUS at 0x00, and never put it in MACData", function()
    local bench = Bench.on()
    bench:control(0x0001)
    assert.equal(0x2080, bench:status())
    bench:send "3E 00 00"
    assert.equal("00 00", bench:fetch(0x40, 2))
  end)

  it("that are unknown, or ask for the boot ROM, are reported", function()
    local bench = Bench.on()
    bench:control(0x1100)
    bench:control(0x0F00)
    assert.same({ "unknown_subcommand", "boot_rom" }, bench:broken_rules())
  end)

  it("RESET starts the gauge again", function()
    local bench = Bench.on()
    bench:control(Bench.START)
    bench:control(Bench.RESET, "150ms")
    assert.equal(0x2000, bench:status())
    bench.rig:run "150ms"
    assert.equal(0x2080, bench:status())
  end)
end)
