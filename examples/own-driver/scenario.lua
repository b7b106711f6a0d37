local gaugerig = require "gaugerig"

describe("my firmware", function()
  it("ignores a corrupt voltage", function()
    local rig = gaugerig.new()
    local cell = rig:cell { chemistry = "li-ion", capacity_mah = 1000, soc_pct = 60 }
    local gauge = rig:chip("lc709205f", { cell = cell })
    local fw = rig:firmware(gaugerig.firmware_path() or "my.so")

    rig:inject { kind = "flip_bit", chip = gauge, register = "cell_voltage", bit = 7 }
    local voltage_mv = fw:wait_for("voltage_mv=(%d+)", "10s")
    assert.near(cell:state().voltage_mv, tonumber(voltage_mv), 5)
  end)
end)
