-- Chooses the events that a report shows of a rig, and the transfer to blame if its test failed.
local Rig = require "gaugerig.rig"
local verdict = require "gaugerig.rig.verdict"

---@class gaugerig.ShownEvent
---@field line string as in the trace
---@field transfer table? its record
---@field follows_gap boolean? events before it are left out
---@field blame string? why it is the transfer to look at

local RECENT_COUNT = 200
local AROUND_BLAME_COUNT = 25

---@param event gaugerig.ShownEvent
---@return number
local function time_s(event) return tonumber(event.line:match "%S+") end

---@param events gaugerig.ShownEvent[]
---@param is_wanted fun(event: gaugerig.ShownEvent): boolean
---@return gaugerig.ShownEvent?
local function last_transfer(events, is_wanted)
  for index = #events, 1, -1 do
    if events[index].transfer and is_wanted(events[index]) then return events[index] end
  end
end

local function any() return true end

---@param rig gaugerig.Rig
---@param events gaugerig.ShownEvent[]
---@param last_faulted gaugerig.ShownEvent?
---@return gaugerig.ShownEvent? suspect
---@return string? reason
---@return gaugerig.ShownEvent[]? context for when the suspect has left the trace
local function find_suspect(rig, events, last_faulted)
  for _, problem in ipairs(verdict.judge(rig).problems) do
    local lead_up = problem.violation_index and Rig.core(rig):lead_up_events(problem.violation_index)
    local suspect = lead_up and last_transfer(lead_up, any)
    if suspect then
      local rule = rig:violations()[problem.violation_index].rule
      return suspect, ("The last transfer before %s was broken"):format(rule), lead_up
    end
  end
  if last_faulted then return last_faulted, "The last transfer that a fault struck", { last_faulted } end
  -- An older failure, such as a NACK while the chip was starting, is seldom the cause.
  local latest = table.move(events, math.max(#events - AROUND_BLAME_COUNT, 1), #events, 1, {})
  local failed = last_transfer(latest, function(event)
    return event.transfer.status ~= "ok" or event.transfer.has_bad_crc
  end)
  if failed then return failed, "The last transfer that failed" end
  return last_transfer(events, any), "No recent transfer failed; this was the last"
end

---@param rig gaugerig.Rig
---@return gaugerig.ShownEvent[] shown
---@return integer total_count
return function(rig)
  local events, dropped_count, last_faulted = Rig.core(rig):recorded_events()
  local suspect, reason, context = find_suspect(rig, events, last_faulted)
  -- The trace has the finished record of a transfer that was still under way in a lead-up.
  local kept = suspect and last_transfer(events, function(event) return time_s(event) == time_s(suspect) end)
  local shown, kept_index = {}, -math.huge
  if suspect then (kept or suspect).blame = reason end
  if suspect and not kept then
    shown = context
    shown[1].follows_gap = true
  end
  for index, event in ipairs(events) do
    if event == kept then kept_index = index end
  end
  local follows_gap = dropped_count > 0
  for index, event in ipairs(events) do
    local is_shown = index > #events - RECENT_COUNT or math.abs(index - kept_index) <= AROUND_BLAME_COUNT
    if is_shown then
      event.follows_gap = follows_gap or nil
      table.insert(shown, event)
    end
    follows_gap = not is_shown
  end
  return shown, dropped_count + #events
end
