-- Invariant: the firmware does not crash, hang, reboot without end or quit, and breaks no rule of a datasheet.
local catalogue = require "gaugerig.catalogue"
local names = require "gaugerig.names"

local survival = {}

local HANG = "port.hung_on_bus"

---@param failure string
---@return string subject the innermost function that it names
local function place_of(failure) return failure:match "\n%s*in ([%w_:]+)" or "" end

---@param failure string a sentence about the firmware
---@param is_boot_loop boolean?
---@return gaugerig.Finding
function survival.finding_of(failure, is_boot_loop)
  local first_line, stack = failure:gsub("^the firmware", "It"):match "^([^\n]*)(.*)"
  if not is_boot_loop then return { id = "crash", subject = place_of(failure), text = first_line .. "." .. stack } end
  return { id = "boot_loop", subject = "", text = first_line .. ", with no pause between its tries." }
end

---@param play gaugerig.Play
---@param may_quit boolean it ends also with no fault
---@return gaugerig.Finding?
function survival.find_death(play, may_quit)
  if play.failure then return survival.finding_of(play.failure, play.is_boot_loop) end
  -- A shell gives a signal as a status above 128.
  if play.quit_status and (not may_quit or play.quit_status > 128 and play.quit_status < 160) then
    return { id = "crash", subject = "exit", text = ("It ends with status %d."):format(play.quit_status) }
  end
  local hang = play:broken_rules "error"[HANG]
  return hang and { id = "hang", subject = "", site = play.probe:breach_sites()[HANG],
    text = ("%s. %s."):format(hang[1].message:gsub("^the firmware", "It"), hang[1].advice) }
end

---@param breaches gaugerig.Violation[]?
---@return integer
local function count_of(breaches)
  local count = 0
  for _, breach in ipairs(breaches or {}) do count = count + breach.count end
  return count
end

---@param rule_name string
---@param about gaugerig.Circumstances?
---@return boolean?
local function is_unavoidable(rule_name, about)
  local rule = about and catalogue.bus_rule_named[rule_name] or {}
  if rule.excused_by_lasting_fault and about.is_lasting then return true end
  return rule.excused_by_lost_write and about.loses_write
end

---@param play gaugerig.Play
---@param known table<string, true> rules that it breaks with no fault too
---@param about gaugerig.Circumstances?
---@param excused table<string, gaugerig.Violation[]> breaches from before it could know better
---@return gaugerig.Finding[] one for each rule and register
function survival.find_breaches(play, known, about, excused)
  local findings, broken = {}, play:broken_rules "error"
  local lead = about and play.probe:attempts() > 0 and "When a transfer has failed, it" or "It"
  for _, rule in ipairs(names.keys(broken)) do
    local is_new = not known[rule] and count_of(broken[rule]) > count_of(excused[rule]) and rule ~= HANG
    local is_listed, breaches = {}, is_new and not is_unavoidable(rule, about) and broken[rule] or {}
    for index = math.min(#(excused[rule] or {}) + 1, #breaches), breaches[1] and #breaches or -1 do
      local breach = breaches[index]
      local subject = breach.register and rule:match "^[^.]*." .. breach.register or ""
      if not is_listed[subject] then
        is_listed[subject] = true
        -- A wrong value is a bug of its own in each register, and a wrong way to read them is one bug in all.
        table.insert(findings, { id = rule, subject = subject, cause = rule:find "out_of_range$" and subject,
          site = play.probe:breach_sites()[rule],
          text = ("%s breaks %s: %s. %s."):format(lead, rule, breach.message, breach.advice) })
      end
    end
  end
  return findings
end

return survival
