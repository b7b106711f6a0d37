-- Each register that has a quantity must give a known value back through its scale and offset, at two values or more.
local catalogue = require "gaugerig.catalogue"
local gaugerig = require "gaugerig"

---One chip after another of a type, and the values at which each of its rows has been judged.
local Bench = {}
Bench.__index = Bench

function Bench:build(cell_settings, options)
  self.rig, self.options = gaugerig.new(), {}
  self.cell = cell_settings and self.rig:cell(cell_settings)
  for _, option in ipairs(self.type.options) do self.options[option.name] = option.default end
  local settings = { cell = self.cell }
  for name, value in pairs(options or {}) do settings[name], self.options[name] = value, value end
  self.chip = self.rig:chip(self.type.name, settings)
  return self.rig, self.cell, self.chip
end

---What the row at this index stands for, by the table alone.
function Bench:value(index)
  local rows = self.type.registers
  local row = rows[index]
  local number, shift = self.chip:read(row.name), 8 * row.size_bytes
  while rows[index + 1] and rows[index + 1].is_upper_part do
    index = index + 1
    number, shift = number | self.chip:read(rows[index].name) << shift, shift + 8 * rows[index].size_bytes
  end
  if row.signed_bits and number >> row.signed_bits - 1 == 1 then number = number - (1 << row.signed_bits) end
  local times = row.times_option and self.options[row.times_option] or 1
  local over = row.over_option and self.options[row.over_option] or 1
  return (number + row.offset) * row.scale * times / over
end

---Judges each measurement of the quantity, or else each earlier value of it whose name matches the pattern.
function Bench:expect(quantity, truth, tolerance, history_pattern)
  for index, row in ipairs(self.type.registers) do
    local is_wanted = row.kind == "measurement"
    if history_pattern then is_wanted = row.kind == "history" and row.name:find(history_pattern) end
    if is_wanted and row.quantity == quantity then
      assert.near(truth, self:value(index), tolerance, row.name)
      self.judged[row.name] = self.judged[row.name] or {}
      self.judged[row.name][truth] = true
    end
  end
end

local experiments = {}

-- For a chip that measures its cell without being set up.
local function plain_experiment(bench)
  for _, point in ipairs { { mv = 3456, c = -12, ma = -80 }, { mv = 4012, c = 41, ma = 35 } } do
    local rig, cell = bench:build { temp_c = point.c, load_ma = -point.ma }
    cell:force { voltage_mv = point.mv }
    rig:run "1min"
    bench:expect("cell_voltage_mv", point.mv, 1)
    bench:expect("cell_temperature_c", point.c, 0.1)
    bench:expect("cell_current_ma", point.ma, 1)
  end
end

function experiments.charger(bench)
  plain_experiment(bench)
  for _, charge_ma in ipairs { 60, 140 } do
    local rig, cell = bench:build({ capacity_mah = 200, soc_pct = 30, load_ma = 20 },
      { port = "dcp", charge_ma = charge_ma })
    rig:run "1min"
    bench:expect("charger_current_ma", cell:state().current_ma + 20, 0.1)
  end
end

local function start_lc709205f(bench, cell_settings, options)
  local name = bench.type.name
  if name == "lc709205f" then options.sense_mohm = 20 end
  if name == "lc709203f" then options.ambient_c = nil end
  cell_settings.capacity_mah = 1000
  local rig, cell, gauge = bench:build(cell_settings, options)
  rig:run "100ms"
  if name == "lc709203f" then
    gauge:write("apa", 0x19)
    gauge:write("change_of_the_parameter", 1)
    gauge:write("status_bit", 1)
  else
    gauge:write("apa", 0x2D2D)
    gauge:write("change_of_the_parameter", 0)
    if name == "lc709205f" then gauge:write("sense_resistance", 200) end
    gauge:write("status_bit", 3)
    gauge:write("ic_power_mode", 1)
    gauge:write("battery_status", 0)
  end
  return rig, cell
end

local function lc709205f_readings(bench)
  for _, pair in ipairs {
    { minimum = { mv = 3456, c = -12, ma = -300 }, maximum = { mv = 4012, c = 41, ma = 150 } },
    { minimum = { mv = 3100, c = 5, ma = -45 }, maximum = { mv = 4190, c = 55, ma = 600 } },
  } do
    local rig, cell = start_lc709205f(bench, { soc_pct = 50 }, { ambient_c = pair.minimum.c - 7 })
    for extreme, point in pairs(pair) do
      cell:set { temp_c = point.c, load_ma = -point.ma }
      cell:force { voltage_mv = point.mv }
      rig:run "5min"
      for _, history_pattern in ipairs { false, extreme } do
        bench:expect("cell_voltage_mv", point.mv, 0.5, history_pattern)
        bench:expect("cell_temperature_c", point.c, 0.06, history_pattern)
        bench:expect("cell_current_ma", point.ma, 0.3, history_pattern)
      end
    end
    bench:expect("ambient_temperature_c", pair.minimum.c - 7, 0.06)
  end
end

-- These are estimates, so the tolerances are wider.
local function lc709205f_estimates(bench)
  for _, point in ipairs { { soc_pct = 80, ma = 200 }, { soc_pct = 55, ma = 100 } } do
    for _, sign in ipairs { 1, -1 } do
      local rig, cell = start_lc709205f(bench, { soc_pct = sign == 1 and point.soc_pct or 100 - point.soc_pct }, {})
      cell:set { load_ma = sign * point.ma }
      rig:run "1h"
      local left_mah = 10 * cell:state().soc_pct
      bench:expect("state_of_charge_pct", left_mah / 10, 2)
      bench:expect("remaining_capacity_mah", left_mah, 20)
      if sign == 1 then bench:expect("time_to_empty_min", 60 * left_mah / point.ma, 20) end
      if sign == -1 then bench:expect("time_to_full_min", 60 * (1000 - left_mah) / point.ma, 20) end
    end
  end
  for _, health_pct in ipairs { 100, 80 } do
    local rig, cell = start_lc709205f(bench, { soc_pct = 90, health_pct = health_pct }, {})
    for half_cycle = 1, 16 do
      cell:set { load_ma = half_cycle % 2 == 1 and 200 or -200 }
      rig:run(("%gh"):format(0.8 * 10 * health_pct / 200))
    end
    bench:expect("full_capacity_mah", cell:state().capacity_mah, 30)
    bench:expect("health_pct", cell:state().health_pct, 3)
  end
end

function experiments.lc709205f(bench)
  lc709205f_readings(bench)
  lc709205f_estimates(bench)
end

function experiments.bq35100(bench)
  local ACCUMULATOR, HEALTH, END_OF_SERVICE = 0x80, 0x81, 0x82
  local START, STOP, CAL_ENABLE, ENTER_CAL = 0x0011, 0x0012, 0x002D, 0x0081
  local function start(cell_settings, flash, options)
    cell_settings.chemistry, options.flash = cell_settings.chemistry or "li-socl2", flash
    local rig, cell, gauge = bench:build(cell_settings, options)
    gauge:pin("GE"):set(1)
    rig:run "300ms"
    gauge:write("control", START)
    return rig, cell, gauge
  end

  for _, point in ipairs { { mv = 3100, c = -12, ma = 15 }, { mv = 3600, c = 41, ma = 90 } } do
    local rig, cell, gauge = start({ temp_c = point.c }, { operation_config_a = ACCUMULATOR },
      { die_temp_c = point.c + 9 })
    cell:force { voltage_mv = point.mv }
    cell:set { load_ma = point.ma }
    rig:run "10min"
    bench:expect("accumulated_charge_mah", -cell:state().delivered_mah, 0.03)
    gauge:write("control", CAL_ENABLE)
    gauge:write("control", ENTER_CAL)
    rig:run "3s"
    bench:expect("cell_voltage_mv", point.mv, 0.5)
    bench:expect("cell_current_ma", cell:state().current_ma, 0.5)
    bench:expect("cell_temperature_c", point.c, 0.06)
    bench:expect("die_temperature_c", point.c + 9, 0.06)
  end

  for _, soc_pct in ipairs { 10, 25 } do
    local rig, _, gauge = start({ chemistry = "li-mno2", soc_pct = soc_pct },
      { operation_config_a = HEALTH, state_of_health_max_delta = 100, flash_update_ok_voltage = 2000 }, {})
    rig:run "2s"
    gauge:write("control", STOP)
    rig:run "2s"
    bench:expect("state_of_charge_pct", soc_pct, 2)
  end

  -- The learnt factor is 1024 for 1, so this one halves.
  for _, ohm in ipairs { 5, 12 } do
    local rig, cell, gauge = start({},
      { operation_config_a = END_OF_SERVICE, r_table_scale = 512, r_table_scale_update_flag = 0 }, {})
    rig:run "1s"
    cell:force { voltage_mv = 3660 - 40 * ohm }
    cell:set { load_ma = 40 }
    rig:run "500ms"
    cell:set { load_ma = 0 }
    cell:force { voltage_mv = 3660 }
    gauge:write("control", STOP)
    rig:run "20s"
    bench:expect("resistance_mohm", 1000 * ohm, 5)
    bench:expect("scaled_resistance_mohm", 500 * ohm, 15)
  end
end

function experiments.ads7142(bench)
  for _, point in ipairs { { avdd_mv = 3300, ain0_mv = 3000, ain1_mv = 250 },
    { avdd_mv = 1800, ain0_mv = 123, ain1_mv = 1500 } } do
    local rig, _, monitor = bench:build(nil, point)
    monitor:write("opmode_sel", 7)
    monitor:write("acc_en", 0x0F)
    monitor:write("start_sequence", 1)
    rig:run "1ms"
    bench:expect("input_0_mv", point.ain0_mv, 0.5)
    bench:expect("input_1_mv", point.ain1_mv, 0.5)
  end
end

function experiments.da1468x(bench)
  local COUNTER_ON, CONVERT_BATTERY, SIXTEEN_BITS = 0xD881, 0x0943, 6 << 5
  for _, point in ipairs { { mv = 3456, ma = -300 }, { mv = 4012, ma = 45 } } do
    local cell_settings = { capacity_mah = 1000, soc_pct = 50, load_ma = -point.ma }
    local rig, cell, chip = bench:build(cell_settings, { sense_mohm = 200 })
    cell:force { voltage_mv = point.mv }
    chip:write("soc_ctrl1", COUNTER_ON)
    chip:write("gp_adc_ctrl2", SIXTEEN_BITS)
    chip:write("gp_adc_ctrl", CONVERT_BATTERY)
    rig:run "20min"
    bench:expect("cell_voltage_mv", point.mv, 0.1)
    bench:expect("cell_current_ma", point.ma, 0.02)
    bench:expect("accumulated_charge_mah", point.ma / 3, 0.001)
  end
end

describe("scales and offsets", function()
  for _, chip_type in ipairs(catalogue.chips) do
    if chip_type.registers then
      it("give back what the " .. chip_type.name .. " measures", function()
        local bench = setmetatable({ type = chip_type, judged = {} }, Bench)
        local experiment = experiments[chip_type.family] or plain_experiment
        experiment(bench)
        for _, row in ipairs(chip_type.registers) do
          local truths = bench.judged[row.name] or {}
          local has_two = next(truths) and next(truths, (next(truths)))
          assert(has_two or not row.quantity, ("no experiment here puts %s at two values"):format(row.name))
        end
      end)
    end
  end
end)
