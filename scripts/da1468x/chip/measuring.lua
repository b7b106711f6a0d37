local Bench = require "bench"

local VBAT = 0x0940

describe("da1468x ADC", function()
  it("gives the counts of the charging note's Table 4", function()
    local bench = Bench.new()
    for mv, counts in pairs { [3006] = 2462, [3050] = 2498, [4350] = 3563 } do
      bench.cell:force { voltage_mv = mv }
      assert.equal(counts, bench:convert(VBAT, 2 << 5) >> 4)
    end
  end)

  it("has 10 bits, left-aligned, and one more for each doubling of samples", function()
    local bench = Bench.new()
    bench.cell:force { voltage_mv = 3777 }
    assert.same({ 773 << 6, 12376 << 2 }, { bench:convert(VBAT), bench:convert(VBAT, 4 << 5) })
  end)

  it("measures a pin to 1.2 V, or to 3.6 V through the attenuator", function()
    local bench = Bench.new({}, { id_pin_mv = 900 })
    assert.same({ 767, 256 }, { bench:convert(0x0040) >> 6, bench:convert(0x0040, 1) >> 6 })
  end)

  it("clears START, and interrupts until cleared", function()
    local bench = Bench.new()
    bench:convert(VBAT | 0x20)
    assert.same({ 0x10, 1 }, { bench.chip:read "gp_adc_ctrl" & 0x12, bench.chip:pin("ADC_IRQ"):get() })
    bench.chip:write("gp_adc_clear_int", 1)
    assert.same({ 0, 0 }, { bench.chip:read "gp_adc_ctrl" & 0x12, bench.chip:pin("ADC_IRQ"):get() })
  end)

  it("follows the cell in continuous mode", function()
    local bench = Bench.new()
    bench:convert(VBAT | 0x04)
    bench.cell:force { voltage_mv = 5000 }
    assert.equal(0xFFC0, bench.chip:read "gp_adc_result")
  end)

  it("gives the old result to a read that comes too soon, and none without EN", function()
    local bench = Bench.new()
    bench.chip:write("gp_adc_ctrl", VBAT | 0x02)
    bench.chip:write("gp_adc_ctrl", VBAT | 0x03)
    assert.equal(0, bench.chip:read "gp_adc_result")
    assert.same({ "adc_disabled", "adc_not_ready" }, bench:broken_rules())
  end)
end)

describe("da1468x coulomb counter", function()
  local COUNTS_PER_MAS = 73584

  local function counts(chip)
    local raw = chip:read "soc_charge_cntr3" << 32 | chip:read "soc_charge_cntr2" << 16 | chip:read "soc_charge_cntr1"
    return raw - (raw >> 39 << 40)
  end

  local function counting(load_ma, capacity_mah, options)
    local bench = Bench.new({ load_ma = load_ma, capacity_mah = capacity_mah }, options)
    bench.chip:write("soc_ctrl1", 0xD881)
    return bench
  end

  it("counts 73,584 for each mA s, upwards on charge", function()
    for _, ma in ipairs { 30, -30 } do
      local bench = counting(-ma)
      bench.rig:run "100s"
      assert.near(100 * ma * COUNTS_PER_MAS, counts(bench.chip), 1)
      assert.equal(ma * 981 // 30 & 0xFFFF, bench.chip:read "soc_charge_avg") -- 30.6 uA a bit
    end
  end)

  it("changes sign after about 2075 mAh", function()
    local bench = counting(-1000, 10000)
    bench.rig:run "2.07h"
    assert.is_true(counts(bench.chip) > 0)
    bench.rig:run "0.01h"
    assert.is_true(counts(bench.chip) < 0)
  end)

  it("stays at zero while RESET_CHARGE is set, and still while it is off", function()
    local bench = counting(-10)
    for _, step in ipairs { { 0xD881, 10 }, { 0xD883, 0 }, { 0xD881, 10 }, { 0xD880, 10 }, { 0xD8A1, 0 } } do
      bench.chip:write("soc_ctrl1", step[1])
      bench.rig:run "1s"
      assert.near(step[2] * COUNTS_PER_MAS, (counts(bench.chip)), 1)
    end
  end)

  it("overloads above 1 A", function()
    assert.same({ 2, 1 }, { counting(990).chip:read "soc_status", counting(1010).chip:read "soc_status" })
  end)

  it("has its offset removed by ADD2CH", function()
    local bench = counting(0, nil, { counter_offset_ua = 305.8 })
    assert.equal(10, bench.chip:read "soc_charge_avg")
    bench.chip:write("soc_add2ch", -10)
    assert.equal(0, bench.chip:read "soc_charge_avg")
  end)
end)
