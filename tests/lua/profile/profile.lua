local Sandbox = require "sandbox"
local core = require "gaugerig.core"
local expect = require "expect"
local gaugerig = require "gaugerig"
local resavings = require "resavings"

describe("gaugerig profile", function()
  local box = Sandbox.for_each_test()

  ---The rested voltage, settled resistance and capacity at this charge.
  local function made_from(text, soc_pct, ...)
    box:expect(0, "profile", box:write("input", text), "-o", "out.profile", ...)
    local state = gaugerig.new():cell({ profile = box:path "out.profile", soc_pct = soc_pct, temp_c = 25 }):state()
    return state.voltage_mv, state.resistance_mohm, state.capacity_mah
  end

  local function expect_near(expected, tolerance, ...)
    for index, value in ipairs(expected) do assert.near(value, select(index, ...), tolerance * value) end
  end

  -- The sample was computed for 100 mAh, 3.2 to 4.2 V in a straight line, 1 ohm in series and 0.5 ohm with 20 s.
  local pulse_test = Sandbox.sample "pulse_test.csv"

  it("recovers the cell behind a log, however it was saved, and whichever sign charges", function()
    for _, resave in ipairs(resavings) do
      expect_near({ 3500, 1500, 100 }, 0.002, made_from(resave(pulse_test), 30, "--temp-c", "25"))
    end
    expect_near({ 3500, 1500, 100 }, 0.002, made_from(pulse_test:gsub("%-50", "50"), 30, "--temp-c", "25"))
    expect.contains(box:read "out.profile", "gaugerig-profile 1\n")
  end)

  it("checks a profile against a log, and fails above a limit", function()
    box:write("a.csv", pulse_test)
    expect.contains(box:expect(0, "profile", "a.csv", "-o", "a.profile"), "fit to a.csv: 0.")
    box:expect(0, "profile", "a.profile", "--check", "a.csv", "--max-rms-mv", "1")
    box:write("b.csv", (pulse_test:gsub(",(%d%.%d%d%d%d),", function(v) return (",%.4f,"):format(v + 0.02) end)))
    local output = box:expect(1, "profile", "a.profile", "--check", "b.csv", "--max-rms-mv", "15")
    assert.near(20, tonumber(output:match "b.csv: ([%d.]+) mV RMS"), 0.5)
  end)

  it("reads Dialog's result.txt, side by side or in turn", function()
    local beside = Sandbox.sample "result.txt"
    local in_turn = beside:gsub("\t+%[CHARGE IBAT%]", ""):gsub("\t%d+ %%\t%d+\n", "\r\n")
      .. "[CHARGE IBAT]\n000 %, 3648\n"
    for _, text in ipairs { beside, in_turn } do
      expect_near({ 3769 + 2.05, 2050, 120 }, 1e-4,
        made_from(text, 50, "--capacity-mah", "120", "--low-current-ma", "1", "--high-current-ma", "21"))
    end
  end)

  it("reads the profile header, with its currents and capacity", function()
    expect_near({ 3769 + 2.05, 2050, 120 }, 1e-4, made_from(Sandbox.sample "profile_header.txt", 50))
  end)

  it("reads a plain table by charge left, fraction or charge taken out", function()
    assert.equal(3600, (made_from("DoD %;OCV\n0;4,2\n75;3,6\n100;3,0\n", 25, "--capacity-mah", "50")))
    assert.equal(3600, (made_from("volts soc\n3.0 0\n3.6 0.25\n4.2 1\n", 25, "--capacity-mah", "50")))
    local mv, _, mah = made_from("Capacity (Ah),Voltage (mV)\n0,4200\n1.5,3600\n2,3000\n", 25)
    assert.same({ 3600, 2000 }, { mv, mah })
  end)

  it("says what a table leaves unknown", function()
    local output = box:expect(0, "profile", box:write("t.csv", Sandbox.sample "um_b_134_table_1.csv"), "-o",
      "t.profile")
    expect.contains(output, "capacity unknown")
    expect.contains(output, "a typical resistance will be used")
  end)

  it("refuses with the line, the cause and the flag, and writes nothing", function()
    for fragment, text in pairs {
      [":1: the current has no unit; give its unit, as in --current-unit mA"] = pulse_test:gsub(" %(mA%)", ""),
      [":1: the voltage does not show which sign of current charges the cell; give --charge-sign"] =
        "t/s,I/A,U/V\n0,0,3.7\n1,1,3.6\n2,0,3.7\n3,1,3.8\n4,0,3.7\n",
      [":1: the current has one sign, but the voltage both climbs and falls"] =
        "t/s,I/A,U/V\n0,1,3.7\n9,1,4.1\n10,0,4.0\n11,1,3.9\n20,1,3.1\n",
      [":2: 4.2 mV is no cell's voltage"] = pulse_test:gsub("%(V%)", "(mV)"),
      [":1: the charge has no unit; give --charge-unit"] = "charge,mV\n0,3000\n85,4200\n",
      [":3: the rows must reach from 0 to 100 %"] = "soc (%),mV\n100,4200\n10,3500\n",
      [":7: expected the voltages under high and low"] = Sandbox.sample("result.txt"):gsub("3776", "3.776"),
      [":5: BATTERY_CAPACITANCE is defined twice"] = Sandbox.sample("profile_header.txt"):gsub("/%*(.-)%*/", "%1"),
    } do
      expect.contains(box:expect(2, "profile", box:write("input", text), "-o", "out.profile"), "input" .. fragment)
      assert.is_nil(core.file_kind(box:path "out.profile"))
    end
  end)

  it("does not write over a file that is not a profile", function()
    box:write("a.csv", pulse_test)
    expect.contains(box:expect(2, "profile", "a.csv", "-o", "a.csv"), "will not write over")
    assert.equal(pulse_test, box:read "a.csv")
  end)

  describe("on measured cells", function()
    -- docs/guides/own-cells.md says where these logs are published.
    local directory = os.getenv "GAUGERIG_CELL_DATA" or Sandbox.checkout .. "/../shared/cell-data"
    local test = core.file_kind(directory) and it or pending

    test("predicts a Leaf cell's 1C discharge from its pulse test to 15 mV", function()
      local output = box:expect(0, "profile", directory .. "/leaf-pulse-25c.csv", "--check",
        directory .. "/leaf-discharge-1c.csv")
      assert(tonumber(output:match "check against.-discharge 1, [^:]*: ([%d.]+)") <= 15, output)
    end)

    test("loads both M50 logs with no flags", function()
      -- The capacities are the cycler's own counts.
      for name, mah in pairs { ["m50-0p1c-25c.csv"] = 4961, ["m50-0p5c-25c.csv"] = 4842 } do
        assert.near(mah, tonumber(box:expect(0, "profile", directory .. "/" .. name, "-o", "m"):match "^[%d.]+"), 5)
      end
    end)
  end)
end)
