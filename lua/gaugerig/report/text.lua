-- What the reports share: safe text, and the account of a failure.
local text = {}

---@class gaugerig.Entry
---@field test gaugerig.Test
---@field result gaugerig.Result
---@field repeat_command string

---@class gaugerig.Reporter
---@field add fun(entry: gaugerig.Entry)
---@field finish fun(counts: table<string, integer>): string? returns a problem, if there was one

local C0_CONTROL, C1_CONTROL = "[\0-\8\11-\31\127]", "\xC2[\x80-\x9F]"

---@param bytes string
---@return string
local function hex_escape(bytes) return ("\\x%02X"):rep(#bytes):format(bytes:byte(1, -1)) end

---Valid UTF-8 with no control character, C0 or C1, but tab and newline. What is taken out shows as \xNN.
---@param raw string
---@return string
function text.printable(raw)
  local parts, position = {}, 1
  while position <= #raw do
    local _, bad = utf8.len(raw, position)
    table.insert(parts, raw:sub(position, bad and bad - 1))
    if not bad then break end
    table.insert(parts, hex_escape(raw:sub(bad, bad)))
    position = bad + 1
  end
  local valid = table.concat(parts):gsub("\r\n", "\n")
  return (valid:gsub(C0_CONTROL, hex_escape):gsub(C1_CONTROL, hex_escape))
end

---@param raw string
---@return string
function text.one_line(raw) return (text.printable(raw):gsub("[\n\t]", hex_escape)) end

---@param raw string
---@param prefix string
---@return string lines each with the prefix and a newline
function text.indent(raw, prefix)
  local lines = {}
  for line in (text.printable(raw):gsub("\n$", "") .. "\n"):gmatch "([^\n]*)\n" do
    table.insert(lines, prefix .. line .. "\n")
  end
  return raw == "" and "" or table.concat(lines)
end

---@param result gaugerig.Result
---@return string
function text.warnings(result)
  local lines = {}
  for index, warning in ipairs(result.warnings) do lines[index] = "Warning: " .. warning .. "\n" end
  return table.concat(lines)
end

---@param entry gaugerig.Entry
---@return string
function text.location(entry) return entry.result.location or entry.test.location end

---@param entry gaugerig.Entry
---@return string
function text.failure(entry)
  local result = entry.result
  local traffic = ""
  if #result.traffic > 0 then traffic = "Recent traffic:\n" .. table.concat(result.traffic, "\n") .. "\n" end
  return table.concat(result.messages, "\n") .. "\n" .. text.warnings(result) .. traffic
    .. "Repeat with: " .. entry.repeat_command .. "\n"
end

---@param result gaugerig.Result
---@return boolean
function text.has_failed(result) return result.status == "failed" or result.status == "error" end

return text
