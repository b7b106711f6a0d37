-- Gathers what the HTML report shows of each rig. It does nothing until it is enabled.
local Rig = require "gaugerig.rig"
local shown_events = require "gaugerig.report.html.events"

local recording = {}

---@alias gaugerig.Mark { time_s: number, label: string }

---@class gaugerig.Recording
---@field length_s number
---@field cells table[] series of voltage, current, charge and temperature
---@field lanes table[] marks of violations, faults and pin changes
---@field changes gaugerig.Mark[]? what was done to the rig, such as a reset; the page does not draw these
---@field marks gaugerig.Mark[]? for the caller to set; the page draws them as it does faults
---@field events gaugerig.ShownEvent[]
---@field event_count integer with those that are not shown

-- A test may make rigs in a loop.
local MOST_KEPT = 8

local is_enabled, kept, last_play = false, {}, nil

function recording.enable() is_enabled = true end

---@return boolean
function recording.is_enabled() return is_enabled end

---@param rig gaugerig.Rig one with no parts yet
---@return gaugerig.Rig
function recording.start(rig)
  if is_enabled then Rig.core(rig):start_recording() end
  return rig
end

---Rounds a series, and joins equal neighbours.
---@param buckets number[] index, low and high of each
---@param digit_count integer
---@return number[] runs first index, count, low and high of each
local function runs_of(buckets, digit_count)
  local runs, format = {}, "%." .. digit_count .. "g"
  for at = 1, #buckets, 3 do
    local index, last = buckets[at], #runs
    local low, high = tonumber(format:format(buckets[at + 1])), tonumber(format:format(buckets[at + 2]))
    if last > 0 and runs[last - 3] + runs[last - 2] == index and runs[last - 1] == low and runs[last] == high then
      runs[last - 2] = runs[last - 2] + 1
    else
      table.move({ index, 1, low, high }, 1, 4, last + 1, runs)
    end
  end
  return runs
end

---@param rig gaugerig.Rig
---@return gaugerig.Recording?
local function finish(rig)
  local cells, lanes, changes = Rig.core(rig):finish_recording()
  if not cells then return nil end
  for _, cell in ipairs(cells) do
    cell.voltage_mv, cell.current_ma = runs_of(cell.voltage_mv, 5), runs_of(cell.current_ma, 4)
    cell.charge_pct, cell.temp_c = runs_of(cell.charge_pct, 4), runs_of(cell.temp_c, 4)
    for _, gauge in ipairs(cell.gauges) do gauge.charge_pct = runs_of(gauge.charge_pct, 4) end
  end
  local events, event_count = shown_events(rig)
  return { length_s = rig:now_s(), cells = cells, lanes = lanes, changes = changes, events = events,
    event_count = event_count }
end

---Call it just before the rig is closed.
---@param rig gaugerig.Rig
function recording.keep(rig)
  if not is_enabled then return end
  table.insert(kept, finish(rig))
  if #kept > MOST_KEPT then table.remove(kept, 1) end
end

---A check plays the firmware several times. The verdict is about the last play that ends.
---@param rig gaugerig.Rig
function recording.keep_play(rig)
  if is_enabled then last_play = finish(rig) or last_play end
end

---Runs something whose rigs are of no interest.
---@generic T
---@param run fun(...): T
---@return T
function recording.without(run, ...)
  local was_enabled = is_enabled
  local _ <close> = setmetatable({}, { __close = function() is_enabled = was_enabled end })
  is_enabled = false
  return (run(...))
end

---@return gaugerig.Recording[]? recordings those since the last call
function recording.take()
  if not is_enabled then return nil end
  local taken = kept
  taken[#taken + 1] = last_play
  kept, last_play = {}, nil
  return taken
end

return recording
