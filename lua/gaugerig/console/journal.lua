-- Records the calls that change a rig. Recording calls, not typed lines, keeps a replay exact after a line that
-- failed half-way, was interrupted or used chance.
local Rig = require "gaugerig.rig"
local class = require "gaugerig.rig.class"
local names = require "gaugerig.names"
local show = require "gaugerig.console.show"

---@class gaugerig.JournalEntry
---@field time_ns integer when it began
---@field wait_ns integer? time passed; otherwise it is a call
---@field object table?
---@field method string?
---@field arguments table?
---@field result table? the object that it made
---@field parts table? rig.parts at the time, which a rig file then names the result in
---@field replies gaugerig.JournalReply[]? what the hook that it set has done
---@field failed boolean?

---@class gaugerig.JournalReply
---@field number integer counted from when the hook was set
---@field calls gaugerig.JournalEntry[]
---@field answer any
---@field problem string?

---@class gaugerig.Journal
---@field rig gaugerig.Rig the first that is used
---@field entries gaugerig.JournalEntry[]
---@field pins table<gaugerig.Pin, gaugerig.JournalEntry> the call that gives each
---@field is_in_call boolean
---@field _calls gaugerig.JournalEntry[] the entries, or the calls of a reply hook that is running
local Journal = {}
Journal.__index = Journal

-- These only look, or only let time pass. Any other method is taken to change something.
local unrecorded = {
  rig = { "run", "run_until", "now_s", "violations", "transfers", "trace", "verify" },
  cell = { "state", "extremes" },
  chip = { "peek" },
  fault = { "fired" },
  flash = { "get", "read", "wear", "save" },
  fw = { "output", "wait_for", "get" },
  pin = { "get" },
}

---@param value any
---@param copies table<table, table>
---@return any snapshot since the user may change a table after passing it
local function copy(value, copies)
  if type(value) ~= "table" or show.kind(value) then return value end
  if not copies[value] then
    copies[value] = {}
    for key, item in pairs(value) do copies[value][key] = copy(item, copies) end
  end
  return copies[value]
end

---A closure cannot be written out, but what it did to each reply can.
---@param hook function
---@param replies gaugerig.JournalReply[]
---@return function
function Journal:_watch_hook(hook, replies)
  local count = 0
  return function(transfer)
    count = count + 1
    local reply, outer_calls, was_in_call = { number = count, calls = {} }, self._calls, self.is_in_call
    self._calls, self.is_in_call = reply.calls, false
    local ok, answer = pcall(hook, transfer)
    self._calls, self.is_in_call = outer_calls, was_in_call
    if ok then reply.answer = copy(answer, {}) else reply.problem = tostring(answer) end
    if not ok or answer ~= nil or #reply.calls > 0 then table.insert(replies, reply) end
    if not ok then error(answer, 0) end
    return answer
  end
end

---@param method function
---@param name string
---@param object table
---@param ... any
---@return any ...
function Journal:_record(method, name, object, ...)
  local rig, core, arguments = self.rig, Rig.core(self.rig), table.pack(...)
  local entry = { time_ns = core:now_ns(), object = object, method = name, arguments = copy(arguments, {}) }
  if name == "on_reply" and type(arguments[1]) == "function" then
    entry.replies = {}
    arguments[1] = self:_watch_hook(arguments[1], entry.replies)
  end

  local event_count = core:event_count()
  self.is_in_call = true
  local results = table.pack(pcall(method, object, table.unpack(arguments, 1, arguments.n)))
  self.is_in_call = false

  entry.failed = not results[1]
  if not entry.failed and name == "pin" then
    self.pins[results[2]] = entry
  elseif not entry.failed or core:now_ns() > entry.time_ns or core:event_count() > event_count then
    if not entry.failed and show.kind(results[2]) then entry.result, entry.parts = results[2], rig.parts end
    table.insert(self._calls, entry)
  end
  if entry.failed then error(results[2], 0) end
  return table.unpack(results, 2, results.n)
end

---@param start_ns integer
---@param failed boolean the wait ends in an error
function Journal:note_wait(start_ns, failed)
  if self.is_in_call then return end
  local last = self.entries[#self.entries]
  if not (last and last.wait_ns and not last.failed) then
    last = { time_ns = start_ns }
    table.insert(self.entries, last)
  end
  last.wait_ns, last.failed = Rig.core(self.rig):now_ns() - last.time_ns, failed
end

---Call it before any rig is built, since objects keep the methods that they have used.
---@param has_board boolean only then does rig:skip do more than wait
---@return gaugerig.Journal
function Journal.start(has_board)
  local journal = setmetatable({ entries = {}, pins = {}, is_in_call = false }, Journal)
  journal._calls = journal.entries
  for kind, methods in pairs(class.methods) do
    for name, method in pairs(methods) do
      if not (names.position(unrecorded[kind] or {}, name) or (name == "skip" and not has_board)) then
        methods[name] = function(object, ...)
          journal.rig = journal.rig or object -- a rig's first call is one of its own methods
          local is_elsewhere = class.backplane_of(object) ~= Rig.backplane(journal.rig)
          if journal.is_in_call or is_elsewhere then return method(object, ...) end
          return journal:_record(method, name, object, ...)
        end
      end
    end
  end
  return journal
end

return Journal
