local Bench = require "bench"
local helpers = require "helpers"

describe("bq35100 data flash", function()
  it("gives the 36 bytes captured from a real part", function()
    local bench = Bench.on()
    bench:send "3E D0 41"
    assert.equal("D0 41 FF FF FF FF 0B A6 02 58 02 02 26 0A 8C 02 0B B8 00 32 02 00 64 00 05 00 00 0A 00 00 7F FF 0A F8"
      .. " 3B 24", bench:fetch(0x3E, 36))
  end)

  it("takes the manual's example write", function()
    local bench = Bench.on()
    bench:send "3E 00 40 12 34 56 78"
    bench:send "60 AB 08"
    assert.equal("12 34 56 78", bench:read_flash(0x4000, 4))
  end)

  it("takes application note SLUA790's write in four pieces, and the mode changes", function()
    local bench = Bench.on()
    for _, piece in ipairs { "61 00", "3E B1 41", "40 82", "60 8B", "61 05" } do bench:send(piece) end
    bench.rig:run "100ms"
    bench:power_cycle()
    assert.equal(0xFF00, bench.gauge:peek "measured_z")
    assert.same({}, bench:broken_rules())
  end)

  it("shows a new design capacity at once, or after a reset", function()
    for moment, before_reset in helpers.sorted_pairs { at_once = 3800, after_reset = 2200 } do
      local bench = Bench.on({}, {}, { settings_apply = moment })
      bench:send "3E FE 41 0E D8"
      bench:send "60 DA 06"
      assert.equal(before_reset, bench.gauge:read "design_capacity")
      bench:control(Bench.RESET, "300ms")
      assert.equal(3800, bench.gauge:read "design_capacity")
    end
  end)

  it("holds TI's floats, exponent first", function()
    local bench = Bench.on()
    assert.equal("7C 43 4C 1A", bench:read_flash(0x4000, 4))
    for value, hex in pairs { [1.0] = "81 00 00 00", [0.4768] = "7F 74 1F 21", [-1.0] = "81 80 00 00" } do
      bench.flash:set { cc_gain = value }
      assert.equal(hex, bench:read_flash(0x4000, 4))
      assert.near(value, bench.flash:get "cc_gain", 1e-7)
    end
  end)

  it("holds the device name with its length in front", function()
    assert.equal("07 62 71 33 35 31 30 30", Bench.on():read_flash(0x4060, 8))
  end)

  it("gives a short block at the top", function()
    local bench = Bench.on()
    bench:send "3E F8 43"
    assert.equal("C4 0C", bench:fetch(0x60, 2))
  end)

  it("moves on to the next block after a whole read", function()
    for increments, echo in pairs { [true] = "20 40", [false] = "00 40" } do
      local bench = Bench.on({}, {}, { auto_increment = increments })
      bench:send "3E 00 40"
      bench:fetch(0x61, 1)
      bench:fetch(0x3E, 36)
      assert.equal(echo, bench:fetch(0x3E, 2))
    end
  end)

  it("discards a write with a wrong checksum or length", function()
    local bench = Bench.on()
    for _, ending in ipairs { "60 8C 05", "60 8B 25", "60 8B 03", "61 05" } do
      bench:send "3E B1 41 82"
      bench:send(ending)
      assert.equal("80", bench:read_flash(0x41B1, 1))
    end
    bench:write_flash(0x43FF, "01 02")
    assert.same({ "bad_checksum", "bad_length", "bad_length", "bad_checksum", "bad_length" }, bench:broken_rules())
    assert.same({ 0, 0 }, { bench:status(Bench.FLASHF), (bench.flash:wear()) })
  end)

  it("refuses a write below Flash Update OK Voltage, except in calibration mode", function()
    for voltage_mv, expected in pairs { [2800] = "01", [2799] = "00" } do
      local bench = Bench.off({}, {}, { on_refused_write = "flashf" })
      bench.cell:force { voltage_mv = voltage_mv }
      bench:power_cycle()
      bench:write_flash(0x4036, "01")
      assert.equal(expected, bench:read_flash(0x4036, 1))
      assert.same(voltage_mv < 2800 and { "flash_voltage_low" } or {}, bench:broken_rules())
      assert.equal(voltage_mv < 2800, bench:status(Bench.FLASHF) ~= 0)
      bench:control(0x0081)
      bench:write_flash(0x4036, "02")
      assert.equal("02", bench:read_flash(0x4036, 1))
    end
  end)

  it("stores a value outside its range, and reports it", function()
    local bench = Bench.on()
    bench:write_flash(0x41DB, "13 88") -- BatLow takes 0 to 5000 mV (manual, page 28)
    bench:write_flash(0x41D6, "FE 70") -- OT Dsg takes -400 to 850
    assert.same({}, bench:broken_rules())
    bench:write_flash(0x41DB, "54 0B 02 0B B8 03 53")
    local swapped, too_warm = table.unpack(bench.rig:violations())
    assert.same({ "flash_out_of_range", "flash_out_of_range" }, bench:broken_rules())
    assert.same({ "batlow_voltage_set_threshold", "error" }, { swapped.register, swapped.severity })
    assert.equal("batlow_voltage_set_threshold (0x41DB) was set to 21515 (0x540B), outside its range of 0 to 5000 "
      .. "(in mV); with its bytes reversed it would be 2900", swapped.message)
    assert.equal("under_temperature_set_threshold (0x41E0) was set to 851 (0x0353), outside its range of -400 to 850 "
      .. "(in 0.1 C)", too_warm.message)
    assert.equal(21515, bench.flash:get "batlow_voltage_set_threshold")
  end)

  it("reports a float with its exponent last", function()
    local bench = Bench.on()
    bench:write_flash(0x4000, "1A 4C 43 7C")
    assert.equal("cc_gain", bench.rig:violations()[1].register)
    assert.matches("outside its range of 0.02 to 10; with its bytes reversed it would be 0.04768$",
      bench.rig:violations()[1].message)
  end)

  it("judges a value that comes byte by byte only when it is whole", function()
    local bench = Bench.on()
    bench:write_flash(0x41D6, "03") -- 856 for now
    bench:write_flash(0x41D7, "52")
    bench:write_flash(0x41D7, "53")
    assert.same({}, bench:broken_rules())
    bench:write_flash(0x41D6, "03")
    assert.same({ "flash_out_of_range" }, bench:broken_rules())
  end)

  it("does not report a value that was only written back, or one that suits the board", function()
    local bench = Bench.on({ series = 2 }, { ot_dsg = 900, operation_config_a = 0xC0 },
      { sense_mohm = 1000, supply_mv = 3300 })
    bench:write_flash(0x41D6, "03 84 05")
    bench:write_flash(0x4000, "79 18 0B 24") -- 0.00464, from a real board with 1 Ohm
    bench:write_flash(0x41DB, "15 18") -- 5400 mV
    assert.same({}, bench:broken_rules())
    local usual = Bench.on()
    usual:write_flash(0x4000, "79 18 0B 24")
    usual:write_flash(0x41DB, "15 18")
    assert.same({ "flash_out_of_range", "flash_out_of_range" }, usual:broken_rules())
  end)

  it("survives GE cycles, but not GE falling during the write", function()
    local bench = Bench.on()
    bench:write_flash(0x4036, "AA")
    bench:send "3E B1 41 82"
    bench:send "60 8B 05"
    bench:power_cycle()
    assert.same({ "AA", "80" }, { bench:read_flash(0x4036, 1), bench:read_flash(0x41B1, 1) })
    assert.same({ "ge_dropped_early" }, bench:broken_rules())
  end)

  it("sets FLASHF at a failed write, until one succeeds", function()
    local bench = Bench.on()
    bench.rig:inject { kind = "flash_write_failed", nth = 2 }
    for _, step in ipairs { { "01", "01", 0 }, { "02", "01", Bench.FLASHF }, { "03", "03", 0 } } do
      bench:write_flash(0x4036, step[1])
      assert.same({ step[2], step[3] }, { bench:read_flash(0x4036, 1), bench:status(Bench.FLASHF) })
    end
  end)

  it("is left half written by an interrupted write", function()
    local bench = Bench.on()
    bench.rig:inject { kind = "flash_write_interrupted" }
    bench:write_flash(0x4036, "01 02 03 04")
    assert.equal(0, bench.gauge:peek "control" & Bench.INITCOMP)
    bench.rig:run "300ms"
    assert.equal("01 02 FF FF 00", bench:read_flash(0x4036, 5))
  end)

  it("wears out after 200,000 writes", function()
    local bench = Bench.on()
    bench.flash:set_wear(199999)
    bench:write_flash(0x4036, "01")
    bench:write_flash(0x4036, "02")
    assert.same({ "01", Bench.FLASHF }, { bench:read_flash(0x4036, 1), bench:status(Bench.FLASHF) })
    assert.same({ 200001, 200000 }, { bench.flash:wear() })
  end)

  it("reports a rate of writes that would not last ten years, but not a burst", function()
    -- 200,000 writes in ten years is one every 26.3 minutes.
    for period, expected in helpers.sorted_pairs { ["27min"] = false, ["20min"] = true } do
      local bench = Bench.on()
      for index = 1, 650 do
        bench:write_flash(0x4036, "01")
        if index > 50 then bench.rig:run(period) end
      end
      assert.equal(expected, bench:broken_rules()[1] == "flash_wear", period)
    end
  end)
end)
