local Sandbox = require "sandbox"
local expect = require "expect"
local gaugerig = require "gaugerig"

local VERSION_1 = [[
gaugerig_rig(1)
cell "battery" { chemistry = "li-mno2", series = 2 }
chip "gauge" { type = "bq35100", cell = "battery", flash = { operation_config_a = 0xC1, series_cell_count = 2 } }
firmware_pins { [0] = "gauge.GE" }
]]

describe("a rig file", function()
  local box = Sandbox.for_each_test()

  it("builds its parts with the changes asked for, and wires the firmware", function()
    local changes = { battery = { soc_pct = 60 }, gauge = { flash = { cell_design_capacity = 99 } } }
    local rig = gaugerig.load(box:write("a.rig", "\u{FEFF}" .. VERSION_1:gsub("\n", "\r\n")), changes)
    rig:firmware(box:firmware "int main(void) { gr_pin_write(0, 1); for (;;) gr_sleep_us(GR_FOREVER); }")
    rig:run "1s"
    assert.near(2 * 2960, rig.parts.gauge:read "voltage", 1)
    assert.equal(99, rig.parts.gauge:read "design_capacity")
  end)

  it("that is wrong is refused with its line", function()
    for fragment, text in pairs {
      [":1: this is version 2"] = VERSION_1:gsub("rig%(1", "rig(2"),
      [":2: a rig file starts with gaugerig_rig(1)"] = VERSION_1:gsub("^[^\n]*", ""),
      [":1: a rig file starts with"] = "",
      [':2: unknown rig:cell option "serie"'] = VERSION_1:gsub("series =", "serie ="),
      [':3: unknown part "batery"; did you mean "battery"?'] = VERSION_1:gsub('= "battery', '= "batery'),
      [':3: unknown flash value "operation_config"'] = VERSION_1:gsub("config_a", "config"),
      [':4: unknown bq35100 pin "EN"'] = VERSION_1:gsub("%.GE", ".EN"),
      [':5: there is already a part "gauge"'] = VERSION_1 .. 'cell "gauge" {}',
      [': the part "spare" has no table'] = VERSION_1 .. 'cell "spare"',
      [":5: a chip needs a type"] = VERSION_1 .. 'chip "x" {}',
      [":5: ads7142: ain0: bq35100 has no analogue output"] = VERSION_1
      .. 'chip "x" { type = "ads7142", ain0 = "gauge" }',
      [":5: unexpected symbol"] = VERSION_1 .. "}",
      [':5: unknown word "os"'] = VERSION_1 .. 'os.execute "true"',
      [":5: the rig file does not finish"] = VERSION_1 .. "while true do end",
    } do
      expect.error("a.rig" .. fragment, gaugerig.load, box:write("a.rig", text))
    end
    expect.error('unknown part "cell"', gaugerig.load, box:write("a.rig", VERSION_1), { cell = {} })
  end)
end)
