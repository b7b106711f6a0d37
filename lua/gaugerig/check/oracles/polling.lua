-- Invariant: with no fault, the firmware reaches its chip, and once it polls it goes on polling, with pauses.
local notation = require "gaugerig.check.play.notation"

-- Reads that go on for less than this may be part of a start-up.
local LEAST_POLLS, LEAST_POLLING_S = 5, 20

-- Firmware may speed up by design, but not from this slow to this fast.
local RUNAWAY_FACTOR, RUNAWAY_GAP_S = 25, 0.11

---@param play gaugerig.Play
---@return gaugerig.Finding
local function no_traffic(play)
  local last = table.remove(play.rig:transfers())
  local text = "It never completes a transfer with any chip of the rig."
  if last then text = text .. (" It last tried address 0x%02X, and got %s."):format(last.address, last.status) end
  return { id = "no_traffic", subject = "", text = text }
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@return gaugerig.Finding?
local function find_stop(play, reference)
  if reference.is_polling or reference.quit_status then return nil end
  for _, pin in pairs(play.probe:pins()) do
    local is_asleep = play.effort < 1e3 * play:now_s()
    if pin.has_handler and is_asleep then return nil end
  end
  for _, habit in ipairs(reference.replies) do
    local span_s = habit.last_s - habit.first_s
    if habit.count >= LEAST_POLLS and span_s >= LEAST_POLLING_S and play:now_s() > 3 * habit.last_s then
      return { id = "stops_polling", subject = habit.chip .. "." .. habit.register, site = habit.site,
        text = ("It reads %s %d times, and then never again: the last read comes %s after boot, and none in the %s "
          .. "that follow. Look for a clock or a counter that wraps."):format(
          notation.register(play:chip(habit.chip), habit.register), habit.count,
          notation.duration(habit.last_s - play.boots_s[1]), notation.duration(play:now_s() - habit.last_s)) }
    end
  end
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@return gaugerig.Finding?
local function find_no_reading(play, reference)
  local succeeds, failed = {}, nil
  for _, quantity in ipairs(reference.quantities) do
    if quantity.gap_s then return nil end
  end
  for _, habit in ipairs(reference.transfers) do succeeds[habit.direction .. (habit.register or "")] = habit.gap_s end
  for _, transfer in ipairs(reference.is_polling and play.rig:transfers() or {}) do
    local is_unanswered = transfer.chip and (transfer.status == "nack_address" or transfer.status == "timeout")
    local never_succeeds = not succeeds[transfer.direction .. (transfer.register or "")]
    if is_unanswered and never_succeeds and transfer.time_s > reference.warm_s then failed = transfer end
  end
  return failed and { id = "no_reading", subject = "",
    text = ("It polls no measurement, and its %s of %s always ends in %s. Does it give the chip time to start?")
      :format(failed.direction, notation.register(play:chip(failed.chip), failed.register), failed.status) }
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@return gaugerig.Finding?
local function find_runaway(play, reference)
  for _, habit in ipairs(reference.replies) do
    local early_s, late_s = habit.early_gap_s or 0, habit.late_gap_s
    local was_regular = early_s >= 0.3 and early_s < 12
    if habit.gap_s and was_regular and late_s <= math.min(early_s / RUNAWAY_FACTOR, RUNAWAY_GAP_S) then
      return { id = "stops_waiting", subject = habit.chip .. "." .. habit.register, site = habit.site,
        text = ("At first it reads %s every %s, and later every %s, without end. Look for a clock or a counter that "
          .. "wraps."):format(notation.register(play:chip(habit.chip), habit.register), notation.duration(early_s),
          notation.duration(late_s)) }
    end
  end
end

---@param play gaugerig.Play the run with no fault
---@param reference gaugerig.Reference
---@return gaugerig.Finding? finding one that leaves no normal life to test
return function(play, reference)
  if not reference.points[1] then return no_traffic(play) end
  return find_stop(play, reference) or find_runaway(play, reference) or find_no_reading(play, reference)
end
