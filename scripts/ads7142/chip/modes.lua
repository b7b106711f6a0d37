local Bench = require "bench"

local function run_of(first, last)
  local codes = {}
  for code = first, last do table.insert(codes, code) end
  return codes
end

---One conversion of each code.
local function ramp(bench, first, last)
  for code = first, last do
    bench:input(code)
    bench:wait(1)
  end
end

describe("ADS7142 manual mode", function()
  it("converts channel 0 for each two bytes, from 0 to full scale", function()
    local bench = Bench.new()
    for input_mv, code in pairs { [-100] = 0, [0.5] = 1, [1024] = 0x800, [3000] = 0xFFF } do
      bench.adc:set { avdd_mv = 2048, ain0_mv = input_mv, ain1_mv = 100 }
      assert.same({ code << 4, code << 4 }, bench:words(2))
    end
  end)

  it("alternates from the lowest channel after START_SEQUENCE", function()
    local bench = Bench.new()
    bench:input(100, 200)
    bench:configure { opmode_sel = 4 }
    bench.adc:write("start_sequence", 1)
    assert.same({ 100, 200, 100 }, bench:codes(3))
    assert.same({ 1, 2 }, { bench:pin "BUSY", bench.adc:read "sequence_status" })
    bench.adc:write("abort_sequence", 1)
    assert.same({ 0, 0 }, { bench:pin "BUSY", bench.adc:read "sequence_status" })
    bench:configure { auto_seq_chen = 2 }
    bench.adc:write("start_sequence", 1)
    assert.same({ 200, 200 }, bench:codes(2))
  end)

  it("measures against AIN1, in two's complement when pseudo-differential", function()
    local bench = Bench.new()
    bench:configure { ch_input_cfg = 1 }
    bench:input(300, 100)
    assert.same({ 200 }, bench:codes(1))
    bench:configure { ch_input_cfg = 2 }
    bench:input(2047, 2048)
    assert.same({ 0xFFF }, bench:codes(1))
  end)

  it("stretches the clock for a conversion on the slow oscillator", function()
    local bench = Bench.new()
    bench:configure { osc_sel = 1 }
    bench.rig.i2c:configure { timeout = "1ms" }
    assert.same({ nil, "timeout" }, { bench:send({}, 2) })
  end)

  it("has an offset that OFFSET_CAL removes, and noise only when asked", function()
    local bench = Bench.new { offset_error_mv = 2 }
    bench:input(100)
    assert.same({ 104 }, bench:codes(1))
    bench.adc:write("offset_cal", 1)
    assert.same({ 100, 100 }, bench:codes(2))
    bench.adc:set { noise_mv = 1 }
    local codes = bench:codes(200)
    assert.same({ 98, 102 }, { math.min(table.unpack(codes)), math.max(table.unpack(codes)) })
  end)
end)

describe("ADS7142 autonomous mode", function()
  it("fills 16 words in a start burst, one for each nCLK clocks, then stops", function()
    local bench = Bench.new()
    bench:start(1)
    ramp(bench, 1, 15)
    assert.same({ 1, 15 }, { bench:pin "BUSY", bench.adc:peek "data_buffer_status" })
    ramp(bench, 16, 20)
    assert.same({ 0, 16 }, { bench:pin "BUSY", bench.adc:read "data_buffer_status" })
    assert.same(run_of(1, 16), bench:codes(16))
    assert.same({ 0 }, bench:words(1))
  end)

  it("takes at least 21 fast or 18 slow clocks for a conversion", function()
    for oscillator, burst_s in pairs { [0] = 16 * 21 / 20e6, [1] = 16 * 18 * 95.2e-6 } do
      local bench = Bench.new()
      bench.rig.i2c:configure { speed_hz = 3400000 }
      bench:configure { opmode_sel = 6, osc_sel = oscillator, nclk_sel = 1 }
      bench.adc:write("start_sequence", 1)
      local start_s = bench.rig:now_s()
      bench.rig:run_until(function() return bench:pin "BUSY" == 0 end, "1s", { every = "1us" })
      assert.near(burst_s, bench.rig:now_s() - start_s, 1.1e-6)
    end
  end)

  it("keeps the newest 16 in a stop burst, and gives zeros until it is aborted", function()
    local bench = Bench.new()
    bench:start(0)
    ramp(bench, 1, 40)
    assert.same({ 0 }, bench:words(1))
    bench.adc:write("abort_sequence", 1)
    assert.same(run_of(25, 40), bench:codes(16))
    assert.same({ "read_while_busy" }, bench:broken_rules())
  end)

  for _, case in ipairs {
    { name = "before it in pre-alert", mode = 4, kept = run_of(15, 30) },
    { name = "after it in post-alert", mode = 6, kept = run_of(30, 45) },
  } do
    it(("keeps the alerting sample and 15 %s mode"):format(case.name), function()
      local bench = Bench.new()
      bench:input(1)
      bench:window(0, 0, 30)
      bench:start(case.mode)
      ramp(bench, 1, 60)
      assert.same(case.kept, bench:codes(16))
    end)
  end

  it("gives AB C3 for code 0xABC on channel 1 with the channel and valid bits", function()
    for format, words in pairs {
      [0] = { 0x1230, 0xABC0 }, { 0x1230, 0xABC2 }, { 0x1231, 0xABC3 }, { 0x1230, 0xABC0 },
    } do
      local bench = Bench.new()
      bench:input(0x123, 0xABC)
      bench:configure { dout_format_cfg = format }
      bench:start(1, 3)
      bench:wait(16)
      assert.same(words, bench:words(2))
    end
  end)

  it("empties the buffer at START_SEQUENCE", function()
    local bench = Bench.new()
    bench:input(7)
    bench:start(1)
    bench:wait(20)
    bench:start(1)
    bench:wait(2)
    bench.adc:write("abort_sequence", 1)
    assert.same({ 7, 7, 0 }, bench:codes(3))
  end)

  it("does not start on a channel that the input configuration lacks", function()
    local bench = Bench.new()
    bench:configure { ch_input_cfg = 2 }
    bench:start(0, 3)
    assert.same({ 0, 6 }, { bench:pin "BUSY", bench.adc:read "sequence_status" })
    assert.same({ "bad_channels" }, bench:broken_rules())
  end)

  it("samples a steady input for a hundred years at full speed, and then sees a step", function()
    local bench = Bench.new()
    bench:input(100, 200)
    bench:window(1, 0, 300)
    bench:configure { opmode_sel = 6, data_buffer_opmode = 4 }
    bench.adc:write("start_sequence", 1)
    bench.rig:run "100y"
    assert.same({ 1, 1 }, { bench:pin "BUSY", bench:pin "ALERT" })
    bench:input(100, 300)
    bench.rig:run "3us"
    assert.same({ 0, 0 }, { bench:pin "BUSY", bench:pin "ALERT" })
    assert.same({ 200, 100, 300 }, { table.unpack(bench:codes(16), 14) })
  end)
end)

describe("ADS7142 high-precision mode", function()
  it("sums 16 conversions of each channel, if the accumulator is on", function()
    for enable, sums in pairs { [0x0F] = { 0xF0, 0xFF, 0x30, 0x12 }, [0] = { 0, 0, 0, 0 } } do
      local bench = Bench.new()
      bench:input(0xFFF, 0x123)
      bench:configure { opmode_sel = 7, acc_en = enable, osc_sel = 1, nclk_sel = 100 }
      bench.adc:write("start_sequence", 1)
      bench:wait(10.5)
      assert.same({ 1, enable & 5 }, { bench:pin "BUSY", bench.adc:peek "accumulator_status" })
      bench:wait(22)
      assert.equal(0, bench:pin "BUSY")
      assert.same(sums, bench:send({ 0x30, 0x08 }, 4))
      assert.same(enable == 0 and { "accumulator_off" } or {}, bench:broken_rules())
    end
  end)
end)
