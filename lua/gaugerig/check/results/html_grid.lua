-- A sweep as a grid: a row for each transfer, and a column for each kind of fault.
local cases = require "gaugerig.check.cases"

---@class gaugerig.GridCell
---@field count integer
---@field reached_count integer
---@field findings { id: string, case: string }[]

---@param case gaugerig.Case
---@return table? target where it strikes; nil unless it has just one fault
---@return string? kind
local function aim_of(case)
  if case.corrupt then return case.corrupt, "corrupt_data" end
  if case.faults and #case.faults == 1 then return case.faults[1], case.faults[1].kind end
end

---@param target gaugerig.Point|gaugerig.FaultSpec
---@return string
local function row_name(target)
  if not target.direction then return ("%s, occasion %d"):format(target.chip, target.nth or 1) end
  return ("%s %d of %s%s"):format(target.direction, target.nth or 1, target.chip,
    target.register and "." .. target.register or "")
end

---@param cell gaugerig.GridCell?
---@param case gaugerig.Case
---@return gaugerig.GridCell
local function add(cell, case)
  cell = cell or { count = 0, reached_count = 0, findings = {} }
  cell.count, cell.reached_count = cell.count + 1, cell.reached_count + (case.reached and 1 or 0)
  if case.finding_id then table.insert(cell.findings, { id = case.finding_id, case = cases.describe(case) }) end
  return cell
end

---@param list gaugerig.Case[] after the sweep
---@param points gaugerig.Point[]
---@return { kinds: string[], rows: table[], others: table[] } others are the stages and the random cases
return function(list, points)
  local kinds, rows, others, has_kind, by_name = {}, {}, {}, {}, {}
  local function row_in(group, name)
    if not by_name[name] then
      by_name[name] = { name = name, cells = {} }
      table.insert(group, by_name[name])
    end
    return by_name[name]
  end
  for _, point in ipairs(#list > 0 and points or {}) do row_in(rows, row_name(point)) end
  for _, case in ipairs(list) do
    local target, kind = aim_of(case)
    if target and not has_kind[kind] then
      has_kind[kind] = true
      table.insert(kinds, kind)
    end
    local name = case.faults and "several faults at random"
      or (case.chip and case.chip .. ": " or "") .. cases.describe(case)
    local row = target and row_in(rows, row_name(target)) or row_in(others, name)
    row.cells[kind or "all"] = add(row.cells[kind or "all"], case)
  end
  return { kinds = kinds, rows = rows, others = others }
end
