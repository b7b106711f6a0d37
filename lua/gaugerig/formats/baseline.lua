-- The findings of `gaugerig check` that a team has accepted: one name to a line, and comments after #.
local text_file = require "gaugerig.formats.text_file"

local baseline = {}

local VERSION = 1

---@param path string
---@return table<string, true> ids
---@return string text
function baseline.read(path)
  local text, ids, has_version = text_file.read(path, "--baseline"), {}, false
  for number, line in text_file.lines((text:gsub("#[^\n]*", ""))) do
    local version = not has_version and line:match "^gaugerig%-baseline%s+(%S+)$"
    if has_version and line:find "^[%w_.]+$" then
      ids[line] = true
    elseif has_version then
      text_file.raise(path, number, "expected the name of one finding")
    elseif version ~= tostring(VERSION) then
      text_file.raise(path, number, version and "this is version %s, and this gaugerig reads version 1"
        or 'a baseline starts with "gaugerig-baseline 1"', version)
    end
    has_version = true
  end
  if not has_version then text_file.raise(path, 1, 'a baseline starts with "gaugerig-baseline 1"') end
  return ids, text
end

---@param text string? of the present file, which is kept with its comments
---@param findings gaugerig.Finding[]
---@return string
function baseline.extend(text, findings)
  local lines = { (text or "gaugerig-baseline " .. VERSION):match "^.*[^\n]" }
  for _, finding in ipairs(findings) do
    table.insert(lines, ("%s  # %s"):format(finding.id, finding.text:match "%C*"))
  end
  return table.concat(lines, "\n") .. "\n"
end

return baseline
