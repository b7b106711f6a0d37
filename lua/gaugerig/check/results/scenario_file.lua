-- A finding as a scenario that fails until the firmware is fixed.
local cases = require "gaugerig.check.cases"
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"

local fault_keys = { "kind", "chip", "register", "direction", "nth", "byte", "times", "duration" }

---@param value string|number
---@return string
local function literal(value) return (("%q"):format(value):gsub("\\\n", "\\n")) end

---@param values table
---@param keys string[]? nil for a list
---@return string
local function table_of(values, keys)
  local fields = {}
  for index, key in ipairs(keys or values) do
    if not keys then fields[index] = literal(key) end
    if keys and values[key] then table.insert(fields, key .. " = " .. literal(values[key])) end
  end
  return "{ " .. table.concat(fields, ", ") .. " }"
end

---@param directory string one that exists
---@return string path from there to the working directory
local function way_back(directory)
  local from, to = core.real_path(directory) .. "/", core.real_path "." .. "/"
  local shared = ""
  for part in to:gmatch "[^/]*/" do
    if from:sub(1, #shared + #part) ~= shared .. part then break end
    shared = shared .. part
  end
  local way = from:sub(#shared + 1):gsub("[^/]+", "..") .. to:sub(#shared + 1)
  return way:match "^(.*[^/])" or "."
end

---@param subject gaugerig.Subject
---@param case gaugerig.Case
---@param finding gaugerig.Finding
---@param directory string in which the file will lie
---@return string
return function(subject, case, finding, directory)
  local fields = { ("firmware = gaugerig.firmware_path() or %s"):format(literal(subject.firmware)) }
  local function add(key, text) fields[#fields + 1] = text and key .. " = " .. text or nil end
  add("directory", literal(way_back(directory)))
  for _, key in ipairs { "args", "chips", "watch" } do add(key, (subject[key] or {})[1] and table_of(subject[key])) end
  add("rig", subject.rig and literal(subject.rig))
  add("settle", subject.settle_s and literal(duration.format(math.floor(subject.settle_s * 1e9))))
  for _, key in ipairs { "stage", "chip", "alarm", "register", "variant", "wrap" } do
    add(key, case[key] and literal(case[key]))
  end
  add("corrupt", case.corrupt and table_of(case.corrupt, { "chip", "register", "nth" }))
  add("finding", literal(finding.id .. (finding.cause and " " .. finding.cause or "")))
  local faults = {}
  for index, fault in ipairs(case.faults or {}) do faults[index] = "      " .. table_of(fault, fault_keys) .. ",\n" end
  add("faults", case.faults and "{\n" .. table.concat(faults) .. "    }")

  return ([[
-- Found by gaugerig check: %s
-- %s
local gaugerig = require "gaugerig"

it(%s, function()
  gaugerig.check {
    %s,
  }
end)
]]):format(finding.id, finding.text:gsub("%c+%s*", "\n-- "), literal("behaves " .. cases.describe(case)),
    table.concat(fields, ",\n    "))
end
