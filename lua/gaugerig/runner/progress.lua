-- Shows how far a long test has come: on one line of a terminal, or now and then in a log.
local core = require "gaugerig.core"
local duration = require "gaugerig.duration"
local text = require "gaugerig.report.text"

local progress = {}

local TERMINAL_DELAY_S, LOG_INTERVAL_S = 1, 15
local UNITS = { "y", "d", "h", "min" }
-- A line that wrapped could not be rewritten, so the terminal is told to cut it.
local ERASE, STOP_WRAPPING, WRAP = "\r\27[K", "\27[?7l", "\27[?7h"

---@param time_ns integer
---@return string
local function rounded(time_ns)
  for _, unit in ipairs(UNITS) do
    local count = time_ns / duration.parse("1" .. unit)
    if count >= 2 then return ("%.1f %s"):format(count, unit) end
  end
  return ("%.1f s"):format(time_ns / 1e9)
end

---@param name string
---@param elapsed_s number
---@param now_ns integer?
---@return string
local function describe(name, elapsed_s, now_ns)
  local reached = now_ns and (", at %s of virtual time"):format(rounded(now_ns)) or ""
  return ("Running for %d s%s: %s"):format(math.floor(elapsed_s), reached, text.one_line(name))
end

---@class gaugerig.Progress
---@field show fun(name: string, elapsed_s: number, now_ns: integer?)
---@field clear fun() before the test's result is printed

---@param stream file*
---@return gaugerig.Progress
function progress.new(stream)
  local can_rewrite = core.is_terminal(stream) and os.getenv "TERM" ~= "dumb"
  local shown_s
  local line = {}

  function line.show(name, elapsed_s, now_ns)
    if can_rewrite and elapsed_s >= TERMINAL_DELAY_S then
      stream:write(ERASE .. STOP_WRAPPING .. describe(name, elapsed_s, now_ns) .. WRAP)
      shown_s = elapsed_s
    elseif elapsed_s >= (shown_s or 0) + LOG_INTERVAL_S then
      stream:write(describe(name, elapsed_s, now_ns) .. "\n")
      shown_s = elapsed_s
    end
  end

  function line.clear()
    if can_rewrite and shown_s then stream:write(ERASE) end
    shown_s = nil
  end

  return line
end

return progress
