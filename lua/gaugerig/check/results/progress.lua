-- Shows how far a check has come: on one line of a terminal, or now and then in a log.
local core = require "gaugerig.core"

local progress = {}

local is_terminal, shown_s, is_showing = core.is_terminal(io.stderr), core.monotonic_s(), false

function progress.clear()
  if is_showing then io.stderr:write "\r\27[K" end
  is_showing = false
end

---@param make_text fun(): string called only when it is time for another line
function progress.show(make_text)
  local now_s = core.monotonic_s()
  if now_s - shown_s < (is_terminal and 0.2 or 15) then return end
  io.stderr:write(is_terminal and "\r\27[K" .. make_text() or make_text() .. "\n")
  shown_s, is_showing = now_s, is_terminal
end

---@param total integer
---@return fun(done: integer)
function progress.of_cases(total)
  local start_s = core.monotonic_s()
  return function(done)
    if done == total then return progress.clear() end
    progress.show(function()
      local left_s = (core.monotonic_s() - start_s) * (total - done) / done
      local left = left_s < 90 and ("%.0f s"):format(left_s) or ("%.0f min"):format(left_s / 60)
      return ("%d of %d cases, about %s left"):format(done, total, left)
    end)
  end
end

return progress
