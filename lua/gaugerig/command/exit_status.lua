local text = require "gaugerig.report.text"

local exit_status = { PASSED = 0, FAILED = 1, BAD_INPUT = 2 }

---Explains on stderr why the command cannot go on.
---@param format string
---@param ... any
---@return integer status
function exit_status.refuse(format, ...)
  io.stdout:flush()
  io.stderr:write("gaugerig: ", text.printable(format:format(...)), "\n")
  return exit_status.BAD_INPUT
end

---What the work raises is a refusal.
---@param work fun(...): integer? it has passed if it returns no status
---@param ... any
---@return integer status
function exit_status.of(work, ...)
  local ok, result = pcall(work, ...)
  if not ok then return exit_status.refuse("%s", result) end
  return result or exit_status.PASSED
end

return exit_status
