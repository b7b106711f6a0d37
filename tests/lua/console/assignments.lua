local Sandbox = require "sandbox"
local expect = require "expect"

describe("an assignment in the console", function()
  local box = Sandbox.for_each_test()

  local function piped(chip, ...)
    box:write("input", table.concat({ ... }, "\n") .. "\n")
    return box:succeed(Sandbox.command_line("console", "--chip", chip) .. " <input")
  end

  for _, row in ipairs {
    { "lc709205f", "cell.soc_pct = 10", "cell:set { soc_pct = 10 }", "cell:state().soc_pct", "10" },
    { "lc709205f", "battery.voltage_mv = 3000", "battery:force { voltage_mv = 3000 }", "cell:state().voltage_mv",
      "3000" },
    { "lc709205f", "cell.inserted = false", "cell:remove()", "cell:state().inserted", "false" },
    { "lc709205f", "cell.current_ma = -50", "cell:set { load_ma = 50 }", "math.ceil(cell:state().current_ma)", "-50" },
    { "lc709205f", "gauge.apa = 45", 'gauge:write("apa", 45)', 'gauge:peek "apa"', "45" },
    { "bq35100", "chip.GE = 1", 'chip:pin("GE"):set(1)', 'chip:pin("GE"):get()', "1" },
  } do
    local chip, assignment, call, probe, value = table.unpack(row)
    it(("%s is refused, with a call that works"):format(assignment), function()
      local refusal = ("Error: assigning to %s would have no effect; use %s\n"):format(assignment:match "%S+", call)
      assert.equal(refusal .. value .. "\n", piped(chip, "watch off", "rig:run '1s'", assignment, call, probe)
        :match "Error.*")
    end)
  end

  it("explains what cannot be changed, and suggests a name", function()
    local output = piped("lc709205f", "cell.capacity_mah = 10", "cell.soc = 1", "gauge.cell_voltage = 1",
      "gauge.ALARMB = 0", "rig.i2c.speed_hz = 400000", "rig.time = 4")
    for _, advice in ipairs { "rig:cell { capacity_mah = 10 }", 'did you mean "soc_pct"', "read-only",
      'gauge:pin("ALARMB"):get()', "rig.i2c:configure { speed_hz = 400000 }", "use a method of rig: allow_" } do
      expect.contains(output, advice)
    end
  end)

  it("stops the rest of its line", function()
    expect.contains(piped("lc709205f", "cell.soc_pct = 10; rig:run '1h'", "rig:now_s()"), "}\n0\n")
  end)

  it("is undone if the field exists", function()
    local output = piped("lc709205f", "gauge.address = 0x36", "gauge.address", "rig.i2c = nil", "rig.i2c")
    assert.matches("gauge.address would have no effect[^\n]*\n11\n.*rig.i2c would have no effect[^\n]*\n<i2c ", output)
  end)

  it("is left alone in a variable, a table or a file of the user's", function()
    box:write("helper.lua", "(...).note = 3")
    local output = piped("lc709205f", "a, t = 1, {}", "t.b = 2", "loadfile 'helper.lua'(rig)", "a, t.b, rig.note")
    assert.equal("1, 2, 3\n", output)
  end)
end)
