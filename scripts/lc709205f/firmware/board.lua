-- The board that these scenarios build, and what they expect the firmware to print. Edit a copy to fit yours.
return {
  chip = "lc709205f",
  chip_options = { sense_mohm = 10 },
  cell = { chemistry = "li-ion", capacity_mah = 1000, thermistor_b_k = 3380 },
  alarmb_pin = 0,

  -- The firmware prints a reading at least this often, and is back within this long after a fault.
  report_period = "10s",
  recovery_time = "30s",

  -- Lua patterns for its output.
  voltage_mv = "voltage_mv=(%-?%d+)",
  rsoc_pct = "rsoc_pct=(%-?%d+)", -- scenarios tagged #rsoc
  temp_c = "temp_c=(%-?[%d.]+)", -- #temperature
  current_ma = "current_ma=(%-?%d+)", -- #current
  low_voltage_alarm = "alarm=low_voltage", -- #alarm
}
