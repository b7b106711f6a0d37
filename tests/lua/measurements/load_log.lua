local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"
local resavings = require "resavings"

describe("a load file", function()
  local box = Sandbox.for_each_test()

  ---The drain in microamps at 0.5, 1.1, 1.5, 3.5 and 5.1 s.
  local function drains(text, settings)
    local rig, seen = gaugerig.new(), {}
    local cell = rig:cell()
    cell:play(box:write("load.csv", text), settings)
    for index, step in ipairs { "0.5s", "0.6s", "0.4s", "2s", "1.6s" } do
      rig:run(step)
      seen[index] = math.floor(-cell:state().current_ma * 1e5 + 0.5) / 100
    end
    return seen
  end

  local once = { 5.5, 12500.25, 3600, 5.5, 0 }

  it("is played once, or over and over", function()
    for _, resave in ipairs(resavings) do assert.same(once, drains(resave(Sandbox.sample "radio_load.csv"))) end
    assert.equal(12500.25, drains(Sandbox.sample "radio_load.csv", { loop = true })[5])
  end)

  it("adds to the other loads, gives its length, and can be stopped", function()
    local cell = gaugerig.new():cell { load_ma = 1 }
    assert.equal(2, cell:play(box:write("load.csv", "t (s),I (mA)\n0,2\n1,2\n")))
    assert.equal(-3, cell:state().current_ma)
    cell:play()
    assert.equal(-1, cell:state().current_ma)
  end)

  for name, case in pairs {
    ["a preamble, a row of units and a footer"] = {
      "Device,Probe 2\nRate,1000,Hz\n\nCurrent,Time\n[mA],[s]\n"
        .. "0.0055,0\n12.50025,1\n\n3.6,1.2\n,\n.0055,2\n5.5e-3,3\nEnd\n",
    },
    ["semicolons, decimal commas and thousands"] = {
      "Zeit/ms;Strom/uA\n0;5,5\n1.000;12.500,25\n1.200;3.600\n2.000;5,5\n3.000;5,5\n",
    },
    ["clock times and units in the cells"] = {
      "Time\tCurrent\n2026-02-28 23:59:59\t5.5 uA\n2026-03-01 00:00:00\t12.50025 mA\n2026-03-01 00:00:00.2\t0.0036 A\n"
        .. "2026-03-01 00:00:01\t5500 nA\n2026-03-01 00:00:02\t5.5uA\n",
    },
    ["aligned columns, newest first"] = {
      "time_s   Main (uA)\n 3   5.5\n 2   5.5\n 1.2 3600\n 1   12500.25\n 0   5.5\n",
    },
    ["minutes and seconds, and a column that was not measured"] = {
      "Time,Max Current (uA),Avg (uA)\n"
        .. "00:00.0,9,5.5\n00:01.0,9,12500.25\n00:01.2,9,3600\n00:02.0,9,5.5\n00:03.0,9,5.5\n",
    },
    ["no headings, and hints"] = {
      "0,-5.5\n1,-12500.25\n1.2,-3600\n2,-5.5\n3,-5.5\n",
      { time_column = 1, current_column = 2, time_unit = "s", current_unit = "uA", charge_sign = "positive" },
    },
  } do
    it("may have " .. name, function() assert.same(once, drains(case[1], case[2])) end)
  end

  it("that is ambiguous or wrong is refused with its line and what settles it", function()
    for fragment, text in pairs {
      [':1: the current has no unit; give its unit, as in current_unit = "mA"'] = "time (s),current\n0,1\n1,2\n",
      [':1: the time has the unknown unit "ticks"'] = "time (ticks),I (A)\n0,1\n1,2\n",
      [':3: a negative current may charge the cell or drain it; give charge_sign = "negative"'] =
        "t/s,I/A\n0,1\n1,-2\n",
      [':2: the comma in "1,500" may mark decimals or thousands; give decimal_mark'] = "t/s;I/mA\n0;1,500\n1;2\n",
      [':1: both "Main (mA)" and "USB (mA)" could be the current; choose one, as in current_column = 2'] =
        "t/s,Main (mA),USB (mA)\n0,1,1\n1,2,2\n",
      [':3: the point in "12.500" may mark decimals or thousands'] = "t/s;I/uA\n0;800\n1;12.500\n",
      [':2: the time "1/31/2026 12:00:00" is in no known form'] =
        "time,I/A\n1/31/2026 12:00:00,1\n1/31/2026 12:00:01,2\n",
      [":2: the current is missing"] = "t/s,I/A\n0,\n1,1\n2,1\n",
      [":1: no heading names the time"] = "0,1\n1,2\n",
      [":4: the time goes backwards"] = "t/s,I/A\n0,1\n2,2\n1,2\n",
      [":3: this row has more fields"] = "t/s,I/A\n0,1\n1,2,5\n",
      [":3: this line is in the table but"] = "t/s,I/A\n0,1\npaused\n1,2\n",
      [':4: the time "NaN" is not a number'] = "t/s,I/A\n0,1\n1,1\nNaN,2\n",
      [":4: the current is missing"] = "t/s,I/A\n0,1\n1,1\n2",
      [":1: there is no table of numbers"] = "",
    } do
      expect.error("load.csv" .. fragment, function() drains(text) end)
    end
  end)
end)
