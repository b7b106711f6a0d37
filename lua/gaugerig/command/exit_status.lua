local exit_status = { PASSED = 0, FAILED = 1, BAD_INPUT = 2 }

---Explains on stderr why the command cannot go on.
---@param format string
---@param ... any
---@return integer status
function exit_status.refuse(format, ...)
  io.stdout:flush()
  io.stderr:write("gaugerig: ", format:format(...), "\n")
  return exit_status.BAD_INPUT
end

return exit_status
