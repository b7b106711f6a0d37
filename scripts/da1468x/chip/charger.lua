local Bench = require "bench"

describe("da1468x charger", function()
  it("has the documented reset values at the documented addresses", function()
    local rig = Bench.new({}, { port = "none" }).rig
    for address, value in pairs {
      [0x50001904] = 0x0040, [0x50001906] = 0x0200, [0x50001908] = 0x0200, [0x50001B08] = 0x2000,
      [0x50001B0A] = 0x0F07, [0x50001B0C] = 0, [0x50001B40] = 0xD880, [0x50001B42] = 0x776A, [0x50001B44] = 0x0011,
      [0x5000002A] = 0x0092,
    } do
      assert.equal(value, rig.mmio:read16(address), ("0x%X"):format(address))
    end
  end)

  it("regulates to each voltage code", function()
    for code, mv in ipairs { 3400, 3500, 3600, 3740, 3860, 4000, 4050, 4100, 4150, 4200, 4250, 4300, 4350, 4400, 4500,
      4600, 4900, 5000, [0] = 3000 } do
      local bench = Bench.new({ ocv_mv = mv - 5, protection = false }, { source_mv = 5500 })
      bench:charge(code, 13)
      assert.near(mv, bench.cell:state().voltage_mv, 0.5)
    end
  end)

  it("gives each current code, in both ranges", function()
    local bench = Bench.new()
    for code, ma in pairs { [0] = 5, 10, 30, 45, 60, 90, 120, 150, 180, 210, 270, 300, 350, 400 } do
      bench:charge(10, code)
      assert.same({ ma + 0.0, Bench.CC | Bench.TEMP_OK }, { bench:current_ma(), bench:status() })
    end
    bench:charge(10, 2)
    bench.chip:write("charger_ctrl2", 0xCF07)
    for code, ma in pairs { [18] = 1.0, [19] = 1.5, [20] = 2.1, [21] = 3.2, [22] = 4.3, [24] = 6.6, [25] = 7.8,
      [27] = 11.3, [28] = 13.3, [29] = 15.3 } do
      bench:charge(10, code - 16)
      assert.near(ma, bench:current_ma(), 1e-9)
    end
    assert.same({}, bench:broken_rules())
  end)

  it("goes from CC to CV, flags 10 % of the set current, and leaves stopping to software", function()
    local bench = Bench.new { soc_pct = 80 }
    bench:charge(10, 13)
    bench.rig:run_until(function() return bench:status() & Bench.CV ~= 0 end, "1h")
    assert.near(4200, bench.cell:state().voltage_mv, 1)
    bench.rig:run_until(function() return bench:status() & Bench.END_OF_CHARGE ~= 0 end, "2h")
    assert.near(40, bench:current_ma(), 1)
    bench.rig:run "1min"
    assert.is_true(bench:current_ma() > 0)
    bench.chip:write("charger_ctrl1", 0x2D0A)
    assert.same({ 0, Bench.TEMP_OK }, { bench:current_ma(), bench:status() })
  end)

  it("never flags end of charge in the low range", function()
    local bench = Bench.new { ocv_mv = 4200 }
    bench.chip:write("charger_ctrl2", 0xCF07)
    bench:charge(10, 13)
    assert.equal(Bench.CV | Bench.TEMP_OK, bench:status())
  end)

  it("trims its voltage by 1.8 %", function()
    local bench = Bench.new { ocv_mv = 4120 }
    bench.chip:write("charger_ctrl2", 0x0F87)
    bench:charge(10, 13)
    assert.near(4200 * 0.982, bench.cell:state().voltage_mv, 0.5)
  end)

  it("charges only between 1/2 and 7/8 on the NTC pin, unless told otherwise", function()
    -- With B = 3380 and a hot limit of 45 C, the cold limit is -4.3 C.
    for _, case in ipairs {
      { { temp_c = -4.5 }, Bench.COLD }, { { temp_c = -4.1 }, Bench.TEMP_OK | Bench.CC },
      { { temp_c = 44.8 }, Bench.TEMP_OK | Bench.CC }, { { temp_c = 45.2 }, Bench.HOT },
      { { thermistor = "open" }, Bench.COLD }, { { thermistor = "shorted" }, Bench.HOT },
      { { temp_c = -10 }, Bench.COLD | Bench.CC, 0x2080 }, { { temp_c = 50 }, Bench.HOT, 0x2080 },
      { { temp_c = 50 }, Bench.HOT | Bench.CC, 0x2040 },
    } do
      local bench = Bench.new(case[1])
      bench:charge(10, 2, case[3])
      assert.same({ case[2], (case[2] & Bench.CC) * 30 }, { bench:status(), bench:current_ma() })
      assert.same({ case[3] and "ntc_disabled" }, bench:broken_rules())
    end
  end)

  it("holds off while the die is over its limit, and resumes by itself", function()
    local bench = Bench.new({}, { ambient_c = 70 })
    bench:charge(10, 13)
    bench.rig:run_until(function() return bench:status() & Bench.DIE_HOT ~= 0 end, "1min")
    assert.equal(0, bench:current_ma())
    bench.rig:run_until(function() return bench:current_ma() == 400 end, "1min")

    bench:charge(10, 13, 0x3000)
    bench.rig:run_until(function() return bench:status() & Bench.DIE_HOT == 0 end, "1min")
    bench.cell:reset_extremes()
    bench.rig:run "90s"
    assert.near(10, bench.cell:extremes().charged_mah, 0.01)
  end)

  it("takes no more than the source gives", function()
    local bench = Bench.new({}, { port = "sdp" })
    bench:charge(10, 7)
    assert.same({ 100, { "source_overloaded" } }, { bench:current_ma(), bench:broken_rules() })
    bench.chip:plug("sdp", { source_limit_ma = 500 })
    assert.equal(150, bench:current_ma())
    bench.chip:unplug()
    assert.same({ 0, 0 }, { bench:current_ma(), bench:status() })
  end)

  it("reports a code that a change of range makes a reserved one", function()
    local bench = Bench.new()
    bench:charge(10, 1)
    bench.chip:write("charger_ctrl2", 0xCF07)
    assert.same({ "undefined_code" }, bench:broken_rules())
  end)

  it("reports each kind of misuse", function()
    local bench = Bench.new { capacity_mah = 40 }
    bench:charge(10, 14)
    bench:charge(13, 2)
    bench:charge(10, 5)
    bench:charge(10, 2, 0x1000)
    bench.chip:plug("dcp", { source_mv = 6000 })
    bench.chip:write("charger_status", 0)
    assert.same({ "undefined_code", "voltage_too_high", "current_too_high", "test_setting", "vbus_out_of_range",
      "read_only" }, bench:broken_rules())
  end)
end)
