-- Gathers the findings of all cases into one group for each cause, with those that are in the baseline apart.
local baseline = require "gaugerig.formats.baseline"

---@class gaugerig.Group
---@field id string
---@field finding gaugerig.Finding the first
---@field case gaugerig.Case
---@field count integer of cases
---@field subjects string[] those that are new
---@field repeat_command string? if it is new

---@class gaugerig.Ledger
---@field groups gaugerig.Group[]
---@field _by_key table<string, gaugerig.Group>
---@field _is_found table<string, true> by name and cause
---@field _is_seen table<string, true> by key and subject
---@field _is_false_without_chip boolean?
---@field _accepted gaugerig.Accepted
---@field _is_shard boolean
---@field _on_new fun(group: gaugerig.Group)
local Ledger = {}
Ledger.__index = Ledger

---@param accepted gaugerig.Accepted
---@param is_shard boolean
---@param on_new fun(group: gaugerig.Group) called once for each, when its first new finding comes
---@return gaugerig.Ledger
function Ledger.new(accepted, is_shard, on_new)
  return setmetatable({ groups = {}, _by_key = {}, _is_found = {}, _is_seen = {}, _accepted = accepted,
    _is_shard = is_shard, _on_new = on_new }, Ledger)
end

---Firmware that gives up at any failed transfer has one bug, whatever made the transfer fail.
---@param finding gaugerig.Finding
---@return string id
---@return string key
function Ledger:_place_of(finding)
  local general_id, cause = finding.general_id, " " .. (finding.cause or "")
  -- The case that shows the general form may be in another shard.
  local is_general = general_id and (self._is_found[general_id .. cause]
    or self._is_shard and baseline.accepts(self._accepted, general_id, finding.subject))
  local id = is_general and general_id or finding.id
  -- What goes wrong with no fault goes wrong after each.
  local id_without_fault = id:gsub("_after_.*", "_after_normal_use")
  if self._is_found[id_without_fault .. cause] then id = id_without_fault end
  return id, id .. cause
end

---@param findings gaugerig.Finding[]
---@return boolean
function Ledger:has_news(findings)
  for _, finding in ipairs(findings) do
    if not self._is_seen[select(2, self:_place_of(finding)) .. " " .. finding.subject] then return true end
  end
  return false
end

---In a baseline of version 1, reading_without_chip also stands for a false value shown while the chip is away.
---@param finding gaugerig.Finding
---@param case gaugerig.Case
---@return boolean
function Ledger:_is_known_without_chip(finding, case)
  if finding.id ~= "false_reading" or not baseline.accepts(self._accepted, "reading_without_chip", "*") then
    return false
  end
  local is_away = case.stage == "absent_at_boot" or case.stage == "absent"
  if is_away then self._is_false_without_chip = true end
  return self._is_false_without_chip or self._is_shard
end

---@param findings gaugerig.Finding[] of one case
---@param case gaugerig.Case
function Ledger:add(findings, case)
  local is_counted = {}
  for _, finding in ipairs(findings) do
    local id, key = self:_place_of(finding)
    local is_known = baseline.accepts(self._accepted, id, finding.subject)
      or baseline.accepts(self._accepted, finding.id, finding.subject) or self:_is_known_without_chip(finding, case)
    local group_key = is_known and key .. " known" or key
    local group = self._by_key[group_key]
    if not group then
      group = { id = id, finding = finding, case = case, count = 0, subjects = {} }
      self._by_key[group_key], self._is_found[key] = group, true
      table.insert(self.groups, group)
    end
    if not is_counted[group] then is_counted[group], group.count = true, group.count + 1 end
    if not is_known and not self._is_seen[key .. " " .. finding.subject] then
      table.insert(group.subjects, finding.subject)
      if not group.subjects[2] then self._on_new(group) end
    end
    self._is_seen[key .. " " .. finding.subject] = true
  end
end

---@return gaugerig.Group[] new
---@return gaugerig.Group[] known
function Ledger:split()
  local new, known = {}, {}
  for _, group in ipairs(self.groups) do table.insert(group.subjects[1] and new or known, group) end
  return new, known
end

return Ledger
