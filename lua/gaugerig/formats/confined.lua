-- Runs a file in Lua's syntax that may be anyone's. It reaches only the words that it is given, and it ends soon.
local errors = require "gaugerig.errors"
local names = require "gaugerig.names"

local MOST_STEPS, MOST_CALLS, MOST_KIB = 200000, 2000, 4096

local string_metatable = getmetatable ""

---@param thread thread
---@param what string
---@return fun() lock
---@return fun() unlock
local function new_lock(thread, what)
  local string_methods, is_collecting = string_metatable.__index, collectgarbage "isrunning"
  local step_count, spent_kib, start_kib = 0, 0, nil

  local function unlock()
    debug.sethook(thread)
    if start_kib then spent_kib, start_kib = spent_kib + collectgarbage "count" - start_kib, nil end
    string_metatable.__index = string_methods
    if is_collecting then collectgarbage "restart" end
  end

  local function refuse(problem)
    unlock()
    errors.raise("%s %s", what, problem)
  end

  local function on_step()
    step_count = step_count + 1
    if step_count > MOST_STEPS then refuse "does not finish" end
    if spent_kib + collectgarbage "count" - start_kib > MOST_KIB then refuse "takes too much memory" end
  end

  -- One call of rep or find could take any amount of memory or time, and no hook sees inside it.
  local function on_method() refuse "cannot call a string's methods" end

  return function()
    collectgarbage "stop" -- so that the count is of all that was ever allocated
    start_kib, string_metatable.__index = collectgarbage "count", on_method
    debug.sethook(thread, on_step, "", 1)
  end, unlock
end

---@param text string
---@param path string
---@param what string such as "the rig file"
---@param words table<string, function> each returns nothing, or another such function
---@return boolean ok
---@return string? problem
return function(text, path, what, words)
  local globals, call_count = {}, 0
  local chunk, problem = load(text, "@" .. path, "t", globals)
  if not chunk then return false, problem:find(":%d+: ") and problem or path .. ":1: " .. problem end
  local thread = coroutine.create(chunk)
  local lock, unlock = new_lock(thread, what)

  local function unlocked(action)
    return function(...)
      unlock()
      call_count = call_count + 1
      if call_count > MOST_CALLS then errors.raise("%s makes more than %d calls", what, MOST_CALLS) end
      local result = action(...)
      result = result and unlocked(result)
      lock()
      return result
    end
  end

  local known = {}
  for word, action in pairs(words) do known[word] = unlocked(action) end
  local unknown = unlocked(function(word) errors.raise("%s", names.unknown("word", word, names.keys(words))) end)
  setmetatable(globals, { __index = function(_, word) return known[word] or unknown(word) end })

  lock()
  local ok, raised = coroutine.resume(thread)
  unlock()
  return ok, raised
end
