-- The bench scripts, and the two state-of-charge methods under them.
local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"

describe("the bench", function()
  local box = Sandbox.for_each_test()

  local function bench(status, script, settings, ...)
    local words = { "run", ("%s/scripts/bench/%s.lua"):format(Sandbox.checkout, script), ... }
    for setting in settings:gmatch "%S+" do table.move({ "--set", setting }, 1, 2, #words + 1, words) end
    return box:expect(status, table.unpack(words))
  end

  local function array(text, name)
    local values = {}
    for word in text:match(name .. "%[.-=%s*(%b{})"):gmatch "%d+" do table.insert(values, tonumber(word)) end
    return values
  end

  local function table_1_cell()
    box:expect(0, "profile", box:write("t.csv", Sandbox.sample "um_b_134_table_1.csv"), "-o", "t.profile",
      "--capacity-mah", "100", "--high-current-ma", "20")
    return "cell=t.profile initial_mv=4290 cut_off_mv=3213 "
  end

  it("returns UM-B-134 Table 1 from a cell built on it, within 5 mV", function()
    bench(0, "profile", table_1_cell() .. "rest_min=15")
    local llut, hlut, count = array(box:read "socf_luts.h", "socf_lluts"),
      array(box:read "socf_luts.h", "socf_hluts"), 0
    for pct, low_mv, high_mv in Sandbox.sample("um_b_134_table_1.csv"):gmatch "\n(%d+),(%d+),(%d+)" do
      assert.near(tonumber(low_mv), llut[tonumber(pct) // 5 + 1], 5)
      assert.near(tonumber(high_mv), hlut[tonumber(pct) // 5 + 1], 5)
      count = count + 1
    end
    assert.equal(21, count)
  end)

  it("writes files that gaugerig profile reads", function()
    bench(0, "profile", table_1_cell() .. "second_cell=t.profile")
    for _, words in ipairs {
      { "result.txt" }, { "socf_luts.h" }, { "custom_socf_battery_profile.h", "--second-battery" },
    } do
      box:expect(0, "profile", "-o", "back.profile", table.unpack(words))
      assert.near(3786, tonumber(box:read("back.profile"):match "\n%s+50%s+([%d.]+)"), 5)
    end
  end)

  it("profiles a primary cell without charging it", function()
    bench(0, "profile", "cell=li-mno2 capacity_mah=1500 cut_off_mv=2200")
    assert.is_nil(box:read("result.txt"):find("[CHARGE", 1, true))
  end)

  it("measures the capacity down to a cut-off", function()
    assert.near(50, tonumber(bench(0, "capacity", table_1_cell() .. "cut_off_mv=3766"):match "([%d.]+) mAh"), 0.2)
  end)

  it("adjusts the voltage from above and below", function()
    for _, from_pct in ipairs { 5, 95 } do
      local output = bench(0, "adjust_voltage", table_1_cell() .. "target_mv=3839 from_pct=" .. from_pct)
      assert.near(60, tonumber(output:match "holds ([%d.]+)"), 0.3)
    end
  end)

  it("plots a charge", function()
    assert.near(40, tonumber(bench(0, "charge_curve", ""):match "([%d.]+) mAh"), 1)
    expect.contains(box:read "charge_curve.svg", "Charging current (mA)")
  end)

  for _, method in ipairs { "um_b_075", "um_b_134" } do
    local firmware = gaugerig.fixture("soc/" .. method .. ".so")
    for _, conditions in ipairs {
      "load_ma=2", "load_ma=19", "load_ma=1 pulse_ma=20", "load_ma=1 pulse_ma=18 pulse_width=1min pulse_period=5min",
      "mode=charge",
    } do
      it(("finds %s within 5 %% at %s"):format(method, conditions),
        function() bench(0, "performance", conditions, "--firmware", firmware) end)
    end

    it(("finds %s outside 5 %% in the cold"):format(method), function()
      expect.contains(bench(1, "performance", "temp_c=0", "--firmware", firmware), "and the limit is 5 %")
    end)
  end

  it("gives the exact errors of firmware that always says 100 %, with its name as text", function()
    box:firmware 'int main(void) { puts("level 100"); gr_sleep_us(GR_FOREVER); }'
    box:shell "mv fw.so '<a&b>.so'"
    local output = bench(1, "performance", "report=level.(%d+) full_scale=100", "--firmware", "<a&b>.so")
    assert.near(100 / math.sqrt(3), tonumber(output:match "maximum error 100.0 %%, RMS ([%d.]+)"), 0.1)
    expect.contains(box:read "discharging_result.svg", "&lt;a&amp;b&gt;.so")
    expect.contains(box:read "discharging_result.csv", ",0.00,100.00,100.00\n")
  end)

  it("refuses a setting that no script has, or of the wrong type", function()
    expect.contains(bench(2, "capacity", "hihg_ma=5"), 'did you mean "high_ma"?')
    expect.contains(bench(2, "capacity", "high_ma=lots"), '--set high_ma takes a number, not "lots"')
    expect.contains(box:expect(2, "run", Sandbox.checkout .. "/scripts/charging", "--set", "protection=no"),
      "takes true or false")
    expect.contains(bench(1, "profile", "out=missing"), "cannot write missing/result.txt")
  end)
end)
