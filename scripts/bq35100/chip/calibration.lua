-- The steps are those of public drivers, and of section 3.2.1.1.3 of the TIDA-01546 guide.
local Bench = require "bench"

local CAL_MODE, BCA, CCA = 0x1000, 0x0800, 0x0400

local function calibrating(...)
  local bench = Bench.on(...)
  bench:control(Bench.START)
  bench:control(0x002D)
  bench:control(0x0081, "2s")
  assert.equal(CAL_MODE, bench:status(CAL_MODE))
  return bench
end

local function hex(format, value)
  return (string.pack(format, value):gsub(".", function(c) return ("%02X"):format(c:byte()) end))
end

local function ti_float(value)
  local exponent = math.floor(math.log(value, 2)) + 1
  return hex(">I4", exponent + 128 << 24 | math.floor(value / 2 ^ exponent * 2 ^ 24) & 0x7FFFFF)
end

local function reading(bench, command)
  bench.rig:run "2s"
  return bench.gauge:read(command)
end

local function run_offset(bench, subcommand, flag)
  bench:control(subcommand)
  assert.equal(flag, bench:status(BCA | CCA))
  bench.rig:run "10s"
  assert.equal(0, bench:status(BCA | CCA))
end

describe("bq35100 calibration", function()
  it("gives a new raw sample each second until EXIT_CAL", function()
    local bench = calibrating()
    assert.equal(bench.gauge:read "cal_count" + 2, reading(bench, "cal_count"))
    bench:control(0x0080)
    assert.equal(bench.gauge:read "cal_count", reading(bench, "cal_count"))
    assert.equal(0, bench:status(CAL_MODE))
  end)

  it("removes an error on BAT with Pack V Offset", function()
    local bench = calibrating({}, {}, { voltage_error_mv = 37 })
    assert.equal(3707, reading(bench, "voltage"))
    bench:write_flash(0x400F, hex("i1", 3670 - bench.gauge:read "cal_voltage"))
    assert.equal(3670, reading(bench, "voltage"))
  end)

  it("removes a divider's error with VIN Gain", function()
    local bench = calibrating({ series = 2 }, { operation_config_a = 0xC0 },
      { divider_ratio = 10, divider_error_pct = 2 })
    assert.is_true(reading(bench, "voltage") > 10000)
    bench:write_flash(0x4010, hex(">I2", 7340 * 65536 // bench.gauge:read "cal_voltage"))
    assert.near(7340, reading(bench, "voltage"), 1)
  end)

  it("removes the errors of the die sensor and the thermistor", function()
    for config, address in pairs { [0x00] = 0x400D, [0x80] = 0x400E } do
      local errors = { die_temp_error_c = 3, thermistor_error_c = -2 }
      local bench = calibrating({}, { operation_config_a = config }, errors)
      assert.equal(config == 0 and 3012 or 2962, reading(bench, "temperature"))
      bench:write_flash(address, hex("i1", 2982 - bench.gauge:read "cal_temperature"))
      assert.equal(2982, reading(bench, "temperature"))
    end
  end)

  it("removes both offsets and the gain error from the current and the total", function()
    local errors = { cc_offset_error_uv = -300, board_offset_error_uv = -20, current_gain_error_pct = 5 }
    local bench = calibrating({ chemistry = "li-mno2" }, {}, errors)
    assert.equal(-3, reading(bench, "current"))
    run_offset(bench, 0x000A, CCA)
    bench:control(0x000B, "100ms")
    run_offset(bench, 0x0009, BCA)

    bench.cell:set { load_ma = 500 }
    assert.equal(-525, reading(bench, "current"))
    local offset = (bench.flash:get "cc_offset" + bench.flash:get "board_offset") / 16
    local gain = -500 / (bench.gauge:read "cal_current" - offset)
    bench:write_flash(0x4000, ti_float(gain) .. ti_float(gain * 1193046))
    assert.equal(-500, reading(bench, "current"))

    bench.cell:set { load_ma = 0.3 }
    bench:control(0x0080)
    bench:stop_and_wait()
    bench:power_cycle()
    local before_uah = bench.gauge:read "accumulated_capacity"
    bench:control(Bench.START, "10h")
    assert.near(before_uah - 3000, bench.gauge:read "accumulated_capacity", 30)
    assert.same({}, bench:broken_rules())
  end)

  it("forgets CC_OFFSET without CC_OFFSET_SAVE", function()
    local bench = calibrating({}, {}, { cc_offset_error_uv = -300 })
    run_offset(bench, 0x000A, CCA)
    assert.equal(0, reading(bench, "current"))
    bench:control(Bench.RESET, "300ms")
    bench:control(Bench.START)
    assert.equal(-3, reading(bench, "current"))
  end)

  it("takes a load for offset, and says so", function()
    local bench = calibrating { load_ma = 0.3 }
    run_offset(bench, 0x0009, BCA)
    assert.equal(-101, bench.flash:get "board_offset") -- 30 uV in sixteenths of 4.768 uV
    assert.same({ "offset_under_load" }, bench:broken_rules())
  end)
end)
