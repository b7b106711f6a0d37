-- Where faults can strike: each transfer of a clean run, each kind, and each byte where that matters.
local points = {}

---@class gaugerig.Point
---@field chip string
---@field register string?
---@field direction "read"|"write"
---@field nth integer among the transfers with that chip, register and direction
---@field written_count integer
---@field reply_count integer
---@field time_s number
---@field effort gaugerig.Effort? that the run had taken until then

-- In a long transfer the middle bytes are alike.
local LEADING_BYTES = 4

---@param transfer gaugerig.Transfer
---@param nth integer
---@return gaugerig.Point
function points.of(transfer, nth)
  return { chip = transfer.chip, register = transfer.register, direction = transfer.direction, nth = nth,
    written_count = #transfer.written, reply_count = #transfer.reply, time_s = transfer.time_s,
    effort = transfer.effort }
end

---Returns a function to give each transfer in turn, and the list that it fills with all the firmware's good ones.
---@return fun(transfer: gaugerig.Transfer)
---@return gaugerig.Point[]
function points.collector()
  local list, counts = {}, {}
  return function(transfer)
    if not transfer.chip then return end
    local any_register = transfer.chip .. " " .. transfer.direction
    local this_register = transfer.register and any_register .. " " .. transfer.register
    counts[any_register] = (counts[any_register] or 0) + 1
    if this_register then counts[this_register] = (counts[this_register] or 0) + 1 end
    if transfer.source ~= "firmware" or transfer.status ~= "ok" then return end
    table.insert(list, points.of(transfer, counts[this_register or any_register]))
  end, list
end

---@param point gaugerig.Point
---@return integer position on the wire
function points.first_reply_byte(point) return point.written_count > 0 and point.written_count + 2 or 1 end

---@param point gaugerig.Point
---@param kind string
---@param byte integer?
---@return gaugerig.FaultSpec
function points.fault(point, kind, byte)
  return {
    kind = kind, chip = point.chip, register = point.register, direction = point.direction, nth = point.nth,
    byte = byte,
  }
end

---@param point gaugerig.Point
---@param has_crc boolean
---@return gaugerig.FaultSpec[] faults each strikes once
function points.faults(point, has_crc)
  local faults, first_reply = {}, points.first_reply_byte(point)
  local function add(kind, byte) table.insert(faults, points.fault(point, kind, byte)) end
  local function each_byte(kind, first, count)
    for index = 1, count do
      if index <= LEADING_BYTES or index == count then add(kind, first + index - 1) end
    end
  end
  for _, kind in ipairs { "nack_address", "arbitration_lost", "stuck_sda", "stuck_scl", "chip_reset" } do add(kind) end
  if point.written_count + point.reply_count == 0 then return faults end

  add "stretch"
  add "controller_reset"
  for _, kind in ipairs { "stuck_sda", "stuck_scl", "chip_reset" } do
    add(kind, point.reply_count > 0 and first_reply or 1)
  end
  if point.written_count > 0 and point.reply_count > 0 then add("nack_address", first_reply - 1) end
  each_byte("nack_data", 1, point.written_count)
  each_byte("flip_bit", 1, point.written_count)
  each_byte("flip_bit", first_reply, point.reply_count)
  if point.reply_count > 0 then add "all_ones" end
  if point.direction == "write" then add "lost_write" add "lost_ack" end
  if has_crc and (point.direction == "write" and point.written_count or point.reply_count) > 2 then add "bad_crc" end
  for _, fault in ipairs(faults) do
    if fault.kind == "stuck_scl" then fault.duration = "100ms" end
  end
  return faults
end

---The same fault, from that transfer on. A controller that always resets has no such form.
---@param fault gaugerig.FaultSpec
---@return gaugerig.FaultSpec?
function points.permanent(fault)
  if fault.kind == "controller_reset" then return nil end
  local lasting = { times = "forever" }
  for key, value in pairs(fault) do lasting[key] = key ~= "duration" and value or nil end
  return lasting
end

---@param fault gaugerig.FaultSpec
---@return string
function points.describe(fault)
  local place = fault.direction
    and ("%s %d of %s"):format(fault.direction, fault.nth or 1, fault.register or fault.chip)
    or ("%s, occasion %d"):format(fault.chip or "any chip", fault.nth or 1)
  return ("%s%s %s %s"):format(fault.kind, fault.byte and " at byte " .. fault.byte or "",
    fault.times == "forever" and "from" or "in", place)
end

---Drops each fault without which the case still fails.
---@param faults gaugerig.FaultSpec[]
---@param still_fails fun(faults: gaugerig.FaultSpec[]): boolean
---@return gaugerig.FaultSpec[]
function points.shrink(faults, still_fails)
  for index = #faults, 1, -1 do
    local fewer = { table.unpack(faults) }
    table.remove(fewer, index)
    if #fewer > 0 and still_fails(fewer) then faults = fewer end
  end
  return faults
end

return points
