-- The board that these scenarios build, and what they expect the firmware to print. Edit a copy to fit yours.
return {
  rig = require("gaugerig").fixture "tida-01546.rig",

  -- How the factory sets the board up for each gauging mode: changes to the rig file.
  modes = {
    eos = {},
    soh = {
      battery = { chemistry = "li-mno2", capacity_mah = 5000 }, gauge = { flash = { operation_config_a = 0x11 } },
    },
    accumulate = { gauge = { flash = { operation_config_a = 0x10 } } },
  },

  -- The firmware wakes, and reports on the battery, at least this often.
  wake_period = "11min",
  report_period = "49h",

  -- Lua patterns for its output.
  voltage_mv = "voltage_mv=(%-?%d+)",
  soh_pct = "soh_pct=(%d+)", -- scenarios tagged #soh
  end_of_service = "eos=1", -- #eos
  used_uah = "used_uah=(%-?%d+)", -- #accumulate
  overcurrent = "overcurrent", -- #monitor
}
