-- Plots one whole charge under any DA1468x firmware. By default that is the example of the charging note.
local chart = require "chart"
local gaugerig = require "gaugerig"

local firmware_path = gaugerig.firmware_path() or gaugerig.fixture "charging/careful.so"
local rig_path = gaugerig.setting("rig", gaugerig.fixture "da1468x.rig")
local from_mv, out = gaugerig.setting("from_mv", 2400), gaugerig.setting("out", ".")

it("plots a charge #bench", function()
  local rig = gaugerig.load(rig_path, { battery = { ocv_mv = from_mv } })
  local time_h, voltage_mv, current_ma, idle_count = {}, {}, {}, 0
  rig.parts.charger:plug "dcp"
  rig:firmware(firmware_path)
  rig:run "2s"
  rig:run_until(function()
    local state = rig.parts.battery:state()
    table.insert(time_h, rig:now_s() / 3600)
    table.insert(voltage_mv, state.voltage_mv)
    table.insert(current_ma, state.current_ma)
    idle_count = state.current_ma > 0 and 0 or idle_count + 1
    return idle_count > 60
  end, "1d", { every = "10s" })
  gaugerig.write_file(out .. "/charge_curve.svg", chart("One charge of the emulated cell", time_h, {
    { label = "Cell voltage (mV)", series = { { name = "", values = voltage_mv } } },
    { label = "Charging current (mA)", series = { { name = "", values = current_ma } } },
  }))
  print(("%.1f mAh went in; wrote %s/charge_curve.svg"):format(rig.parts.battery:extremes().charged_mah, out))
end)
