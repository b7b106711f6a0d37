-- The product that these scenarios build, and the limits that its cell must be kept within. Edit a copy to fit yours.
local gaugerig = require "gaugerig"

return {
  rig = gaugerig.fixture "da1468x.rig",

  -- --set protection=false takes the circuit out of the pack, to show which rows depend on it.
  protection = gaugerig.setting("protection", true),

  -- Appendix A of the charging note.
  charge_mv = 4350,
  charge_ma = 30,
  precharge_ma = 2.1,
  precharge_mv = 3000,
  over_voltage_mv = 4450,
  recharge_mv = 4150,
  low_battery_mv = 3050,
  precharge_timeout_min = 30,
  cc_timeout_min = 120,
  cv_timeout_min = 180,

  -- A Lua pattern for its output, for the scenario tagged #ports.
  port = "port=(%w+)",
}
