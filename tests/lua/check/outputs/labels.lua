local emissions = require "gaugerig.check.outputs.emissions"
local labels = require "gaugerig.check.outputs.labels"
local names = require "gaugerig.names"

local function units_of(label) return table.concat(names.of(label.units), " or ") end

describe("a label of check", function()
  for _, row in ipairs {
    { "voltage_mv", "mV", "voltage" },
    { "batteryVolts", "V", "voltage" },
    { "voltage_mV", "mV", "voltage" },
    { "used_uAh", "uAh", "charge" },
    { "Temp (C)", "C", "temperature" },
    { "temp_dc", "C or 0.1 C", "temperature" },
    { "rsoc_pct", "%", "percentage" },
    { "vbat", "", "voltage" },
    { "temp_c_x10", "", "temperature" },
    { "temp_a", "", "temperature" },
    { "V", "", "voltage" },
    { "row", "" },
  } do
    it(("finds %s in the name %s"):format(row[2] == "" and "no unit" or row[2], row[1]), function()
      local label = labels.of_name(row[1])
      assert.same({ row[2], row[3] }, { units_of(label), label.family })
    end)
  end

  it("knows a name that admits a raw value", function()
    assert.is_true(labels.of_name("raw_temp").is_raw)
    assert.is_nil(labels.of_name("drawn_ma").is_raw)
  end)

  -- The line, the number's place, its name and its unit.
  for _, row in ipairs {
    { "voltage_mv=3816 current_ma=-12", 2, "current_ma", "mA" },
    { "Battery: 3.816 V", 1, "Battery", "V" },
    { '{"volts":3.816,"id":7}', 1, "volts", "V" },
    { "3816 mV 60 %", 2, nil, "%" },
    { "mv 3816 ma 12", 1, "mv", "mV" },
    { "T 25.0 \u{B0}C", 1, "T", "C" },
    { "it is 77 deg F", 1, "it is", "F" },
    { "load 40 \u{B5}A", 1, "load", "uA" },
    { "1500,3816,250", 2, "mv", "mV" },
    { "1500,3816,250", 3, "Temp (K)", "K" },
    { "1500,3816", 2, nil, "" },
  } do
    it(("names number %d of %s"):format(row[2], row[1]), function()
      local label = labels.in_line(emissions.of("L" .. row[1])[1].shape, row[2], { "a;b;c", 'time, mv,"Temp (K)"' })
      assert.same({ row[3], row[4] }, { label.name, units_of(label) })
    end)
  end
end)
