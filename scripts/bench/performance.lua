-- UM-B-075 section 6.8: any firmware's reported charge against the truth, over one charge or discharge.
-- The truth is counted: it runs from 100 % where the cell is full to 0 % where it reaches the cut-off.
local SourceMeter = require "source_meter"
local chart = require "chart"
local gaugerig = require "gaugerig"

local setting = gaugerig.setting
local firmware_path = gaugerig.firmware_path() or gaugerig.fixture "soc/um_b_075.so"
local rig_path = setting("rig", gaugerig.fixture "da1468x.rig")
local mode, out = setting("mode", "discharge"), setting("out", ".")
local report, full_scale = setting("report", "soc_permille=(%d+)"), setting("full_scale", 1000)
local initial_mv, cut_off_mv = setting("initial_mv", 4335), setting("cut_off_mv", 3450)
local temp_c, health_pct = setting("temp_c", 25), setting("health_pct", 100)
local load_file, limit_pct = setting "load_file", setting("limit_pct", 5)
local load = {
  load_ma = setting("load_ma", load_file and 0 or 10),
  pulse_ma = setting("pulse_ma", 0),
  pulse_width = setting("pulse_width", "300ms"),
  pulse_period = setting("pulse_period", "2300ms"),
}
local play_options = { loop = true }
for _, name in ipairs { "time_unit", "current_unit", "time_column", "current_column", "decimal_mark", "charge_sign" } do
  play_options[name] = setting(name)
end
local sample_every = setting("sample_every", "10s")
assert(mode == "charge" or mode == "discharge", "mode must be charge or discharge")

local REST_S, LONGEST = 1200, "60d"

---@return gaugerig.Rig
---@return gaugerig.Cell
local function prepare()
  local rig = gaugerig.load(rig_path, { battery = { temp_c = temp_c, health_pct = health_pct } })
  local bench = SourceMeter.new(rig, rig.parts.battery)
  local half_c_ma = bench.cell:state().capacity_mah / 2
  if mode == "charge" then bench:discharge(half_c_ma, cut_off_mv) else bench.cell:set { ocv_mv = initial_mv } end
  bench:draw(0, REST_S)
  return rig, bench.cell
end

---@param rig gaugerig.Rig
---@param cell gaugerig.Cell
---@return table<string, number[]> log
local function record(rig, cell)
  local log = { time_h = {}, voltage_mv = {}, current_ma = {}, moved_mah = {}, reported_pct = {} }
  local firmware = rig:firmware(firmware_path)
  local reading = firmware:wait_for(report, "10min")
  local start_s, start_mah, seen_length = rig:now_s(), cell:state().delivered_mah, 0
  if mode == "charge" then
    assert(rig.parts.charger, 'a charge needs a part named "charger" in the rig'):plug "dcp"
    rig:run_until(function() return cell:state().current_ma > 0 end, "1min")
  else
    cell:set(load)
    cell:play(load_file, play_options)
  end
  cell:reset_extremes()

  rig:run_until(function()
    local state = cell:state()
    local output = firmware:output()
    if #output < seen_length then seen_length = 0 end -- the older half was dropped
    local lines = output:match("^.*\n", seen_length + 1) or ""
    for value in lines:gmatch(report) do reading = value end
    seen_length = seen_length + #lines
    table.insert(log.time_h, (rig:now_s() - start_s) / 3600)
    table.insert(log.voltage_mv, state.voltage_mv)
    table.insert(log.current_ma, state.current_ma)
    table.insert(log.moved_mah, state.delivered_mah - start_mah)
    table.insert(log.reported_pct, 100 * assert(tonumber(reading), "report must capture a number") / full_scale)
    return mode == "charge" and state.current_ma <= 0 or mode == "discharge" and cell:extremes().lowest_mv <= cut_off_mv
  end, LONGEST, { every = sample_every })
  assert(#log.time_h > 10, ("the %s was over within ten samples"):format(mode))
  return log
end

it("reports the charge to within the limit #bench", function()
  local log = record(prepare())
  local lines = { "time_s,voltage_mv,current_ma,true_pct,reported_pct,error_pct" }
  local true_pct, error_pct, worst_pct, squares = {}, {}, 0, 0
  for row, moved_mah in ipairs(log.moved_mah) do
    local share = moved_mah / log.moved_mah[#log.moved_mah]
    true_pct[row] = 100 * (mode == "charge" and share or 1 - share)
    error_pct[row] = log.reported_pct[row] - true_pct[row]
    worst_pct, squares = math.max(worst_pct, math.abs(error_pct[row])), squares + error_pct[row] ^ 2
    lines[row + 1] = ("%.1f,%.1f,%.3f,%.2f,%.2f,%.2f"):format(3600 * log.time_h[row], log.voltage_mv[row],
      log.current_ma[row], true_pct[row], log.reported_pct[row], error_pct[row])
  end

  local summary = ("maximum error %.1f %%, RMS %.1f %%"):format(worst_pct, math.sqrt(squares / #true_pct))
  local base = ("%s/%s_result"):format(out, mode == "charge" and "charging" or "discharging")
  gaugerig.write_file(base .. ".csv", table.concat(lines, "\n") .. "\n")
  gaugerig.write_file(base .. ".svg",
    chart(("%s, %s: %s"):format(firmware_path:match "[^/]*$", mode, summary), log.time_h, {
    {
      label = "Charge (%)", series = {
        { name = "true", values = true_pct }, { name = "reported", values = log.reported_pct },
      },
    },
    { label = "Error (points)", series = { { name = "", values = error_pct } } },
    { label = "Voltage (mV)", series = { { name = "", values = log.voltage_mv } } },
  }))
  print(("%s; wrote %s.csv and .svg"):format(summary, base))
  assert(worst_pct <= limit_pct, ("the error reached %.1f %%, and the limit is %g %%"):format(worst_pct, limit_pct))
end)
