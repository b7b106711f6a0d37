-- Shows how far a sweep has come: on one line of a terminal, or now and then in a log.
local core = require "gaugerig.core"

---@param total integer
---@return fun(done: integer)
return function(total)
  local is_terminal, start_s = core.is_terminal(io.stderr), core.monotonic_s()
  local interval_s, shown_s = is_terminal and 0.2 or 15, start_s
  return function(done)
    local now_s = core.monotonic_s()
    if done == total then
      if is_terminal then io.stderr:write "\r\27[K" end
    elseif now_s - shown_s >= interval_s then
      local left_s = (now_s - start_s) * (total - done) / done
      local left = left_s < 90 and ("%.0f s"):format(left_s) or ("%.0f min"):format(left_s / 60)
      io.stderr:write((is_terminal and "\r\27[K%d of %d cases, about %s left"
        or "%d of %d cases, about %s left\n"):format(done, total, left))
      shown_s = now_s
    end
  end
end
