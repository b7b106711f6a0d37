local Bench = require "bench"

local function flags(bench)
  return { bench.adc:peek "alert_low_flags", bench.adc:peek "alert_high_flags", bench:pin "ALERT" }
end

---One manual conversion of each code.
local function convert(bench, ...)
  for _, code in ipairs { ... } do
    bench:input(code)
    bench:words(1)
  end
  return flags(bench)
end

describe("ADS7142 window comparator", function()
  local bench

  before_each(function()
    bench = Bench.new()
    bench:window(0, 1000, 2000)
  end)

  it("trips on its thresholds, and latches until a 1 is written", function()
    assert.same({ 0, 0, 1 }, convert(bench, 1001, 1999))
    assert.same({ 0, 1, 0 }, convert(bench, 2000, 1500))
    assert.same({ 1, 1, 0 }, convert(bench, 1000, 1500))
    bench:configure { alert_low_flags = 0, alert_high_flags = 1 }
    assert.same({ 1, 0, 0 }, flags(bench))
    bench:configure { alert_low_flags = 1 }
    assert.same({ 0, 0, 1 }, flags(bench))
  end)

  it("needs both the block and the channel enabled", function()
    for _, register in ipairs { "alert_dwc_en", "alert_chen" } do
      bench.adc:write(register, 0)
      assert.same({ 0, 0, 1 }, convert(bench, 3000))
      bench.adc:write(register, 1)
    end
  end)

  it("cannot be turned off on one side by an extreme threshold", function()
    bench:window(0, 0, 0xFFF)
    assert.same({ 1, 1, 0 }, convert(bench, 0, 0xFFF))
  end)

  it("alerts after n + 1 events in a row", function()
    bench:configure { pre_alt_max_event_count = 0x20 }
    assert.same({ 0, 0, 1 }, convert(bench, 2000, 2000, 1500, 2000, 2000))
    assert.same({ 0, 1, 0 }, convert(bench, 2000))
  end)

  it("stays tripped within the hysteresis, on both sides", function()
    bench:configure { pre_alt_max_event_count = 0x10, dwc_hys_ch0 = 10 }
    assert.same({ 0, 0, 1 }, convert(bench, 1990, 1990, 2000, 1989, 1010, 1010, 1000, 1011))
    assert.same({ 0, 1, 0 }, convert(bench, 2000, 1990))
    assert.same({ 1, 1, 0 }, convert(bench, 1000, 1010))
  end)

  it("counts each channel's own conversions in a sequence, and names the first to alert", function()
    bench:window(1, 0, 500)
    bench:configure { pre_alt_max_event_count = 0xF0 }
    bench:input(1500, 500)
    bench:start(0, 3)
    bench:wait(31)
    assert.same({ 0, 0, 1 }, flags(bench))
    bench:wait(1)
    assert.same({ 0, 2, 0 }, flags(bench))
    bench:input(2500, 500)
    bench:wait(1000)
    assert.same({ 3, 0x10 }, { bench.adc:read "alert_high_flags", bench.adc:read "alert_trig_chid" })
  end)

  it("sets a cleared flag again while the input is still out", function()
    bench:input(2500)
    bench:start(0)
    bench:wait(100)
    bench:configure { alert_high_flags = 1 }
    assert.equal(1, bench:pin "ALERT")
    bench:wait(1)
    assert.equal(0, bench:pin "ALERT")
  end)

  it("keeps its flags at START_SEQUENCE, unless the option says not", function()
    for clears, expected in pairs { [true] = 0, [false] = 1 } do
      bench = Bench.new { start_clears_flags = clears }
      bench:window(0, 1000, 2000)
      convert(bench, 2500, 1500)
      bench:start(0)
      assert.equal(expected, bench.adc:read "alert_high_flags")
    end
  end)
end)
