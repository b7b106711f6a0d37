-- Questions about what firmware did, which are the same for every chip.
local usage = {}

local KEPT_WRITE_COUNT = 2000

-- Set-up may try a write a few times in quick succession. More than that is a habit.
local BURST_S, LONGEST_BURST_COUNT, HABIT_BURST_COUNT = 2, 30, 3

---@param use gaugerig.Use
---@param ... string registers
---@return boolean reads_any
function usage.reads(use, ...)
  for _, register in ipairs { ... } do
    if (use.read_counts[register] or 0) > 0 then return true end
  end
  return false
end

---@param use gaugerig.Use
---@return boolean
function usage.has_every_write(use) return #use.writes < KEPT_WRITE_COUNT end

---@param use gaugerig.Use
---@param writes gaugerig.Transfer[] equal ones, in order
---@return string? pace such as "at each boot" or "every 60 s"; nil if they are no more than set-up and its retries
function usage.habit(use, writes)
  local burst_count, booted_count, burst_start_s, next_boot = 0, 0, -math.huge, 1
  for _, write in ipairs(writes) do
    local follows_boot = false
    while use.boots_s[next_boot] and use.boots_s[next_boot] <= write.time_s do
      follows_boot, next_boot = true, next_boot + 1
    end
    if follows_boot then booted_count = booted_count + 1 end
    if follows_boot or write.time_s - burst_start_s > BURST_S then
      burst_count, burst_start_s = burst_count + 1, write.time_s
    end
  end
  if burst_count < HABIT_BURST_COUNT and #writes <= LONGEST_BURST_COUNT then return nil end
  if booted_count == burst_count and burst_count >= HABIT_BURST_COUNT then return "at each boot" end
  local period_s = (writes[#writes].time_s - writes[1].time_s) / (#writes - 1)
  return (period_s < 100 and "about every %.2g s" or "about every %.0f s"):format(period_s)
end

return usage
