-- Errors that point at the user's line, not the library's.
local errors = {}

---The metatable of what is raised to skip a test.
errors.Skip = {}

local LONGEST_SHOWN_BYTES = 300
local library_prefix = debug.getinfo(1, "S").source:match "^(.*/)errors%.lua$"

---The innermost line on the stack that belongs to a scenario or its helpers.
---@param file string? look in this file only
---@return string? location "file:line"
function errors.user_location(file)
  for level = 2, math.huge do
    local frame = debug.getinfo(level, "Sl")
    if not frame then return nil end
    local source = frame.source
    local is_library = source:sub(1, #library_prefix) == library_prefix or source:find("/luassert/", 1, true)
    local is_wanted = source:sub(1, 1) == "@" and (not file or source:sub(2) == file)
    if is_wanted and frame.currentline > 0 and not is_library then
      return source:sub(2) .. ":" .. frame.currentline
    end
  end
end

---@param format string
---@param ... any
function errors.raise(format, ...)
  local location = errors.user_location()
  error((location and location .. ": " or "") .. format:format(...), 0)
end

---@param text string
---@param most_bytes integer
---@return string text cut between whole characters
local function without_middle(text, most_bytes)
  if #text <= most_bytes then return text end
  local head, tail = text:sub(1, most_bytes // 2 - 2), text:sub(2 - most_bytes // 2)
  return head:gsub("[\xC0-\xFF][\x80-\xBF]*$", "") .. "..." .. tail:gsub("^[\x80-\xBF]+", "")
end

---Input that a message repeats: without its middle if it is long, and with no control character but tab and newline.
---@param text string
---@param most_bytes integer
---@return string
function errors.brief(text, most_bytes)
  local escaped = without_middle(text, most_bytes):gsub("[\0-\8\11-\31\127]", function(character)
    return ("\\x%02X"):format(character:byte())
  end)
  return without_middle(escaped, most_bytes)
end

---A value as a message should show it.
---@param value any
---@return string
function errors.show(value)
  if type(value) == "string" then return '"' .. errors.brief(value, LONGEST_SHOWN_BYTES) .. '"' end
  if type(value) == "table" or type(value) == "function" then return "a " .. type(value) end
  return tostring(value)
end

return errors
