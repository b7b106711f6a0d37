-- Invariant: after a fault or a reset of the MCU, the firmware destroys nothing that a running gauge has learned.
local knowledge_of = require "gaugerig.check.play.knowledge"
local notation = require "gaugerig.check.play.notation"

local harm = {}

---@param play gaugerig.Play
---@param write gaugerig.Transfer
---@return string? harm
---@return boolean? can_be_repeated
local function harm_of(play, write)
  local chip = play:chip(write.chip)
  if knowledge_of(chip).harm then return knowledge_of(chip).harm(write, chip) end
end

---@param play gaugerig.Play with no fault
---@param warm_s number
---@return table<string, true> harms that are part of its regular work, or that do no more when repeated
function harm.learn(play, warm_s)
  local usual = {}
  for _, write in ipairs(play.probe:writes()) do
    local text, can_be_repeated = harm_of(play, write)
    if text and (can_be_repeated or write.time_s > warm_s) then usual[text] = true end
  end
  return usual
end

---@param play gaugerig.Play
---@param reference gaugerig.Reference
---@param about gaugerig.Circumstances
---@return gaugerig.Finding?
function harm.judge(play, reference, about)
  -- A chip that was reset, or is being set up for the first time, has nothing to lose.
  if about.resets_chip or about.since_s <= reference.running_s then return nil end
  for _, write in ipairs(play.probe:writes()) do
    local text = write.time_s >= about.since_s and harm_of(play, write)
    if text and not reference.harms[text] then
      local finding = { id = "harmful_write", subject = write.chip .. "." .. write.register,
        text = ("It writes %s, which %s."):format(notation.register(play:chip(write.chip), write.register), text) }
      for _, habit in ipairs(reference.transfers) do
        local is_that_register = habit.chip == write.chip and habit.register == write.register
        if is_that_register and habit.direction == "write" and not habit.gap_s then finding.site = habit.site end
      end
      return finding
    end
  end
end

return harm
